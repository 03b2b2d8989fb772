import type { Work } from "../../decisions/commits.ts";
import type { PlanState } from "../../decisions/overview.ts";
import { KIND_NOUNS } from "../../record/plan/places.ts";
import type { Decision, Todo } from "../../record/plan/plan.ts";
import { counted, oneLine, withText } from "../../support/text.ts";
import type { Style } from "../terminal.ts";
import type { Item, Outline } from "./outline.ts";
import { shortHash } from "./text.ts";

export function progressLine({ progress }: PlanState): string {
  const names = {
    decisions: "decisions settled",
    questions: "questions answered",
    tasks: "tasks done",
    hypotheses: "hypotheses tested",
  };
  const counts = (Object.keys(names) as (keyof typeof names)[]).filter((key) => progress[key].total > 0);
  return counts.map((key) => `${progress[key].done}/${progress[key].total} ${names[key]}`).join(", ");
}

/** The active ones have a star, as in `git branch`. */
export function planList(plans: readonly PlanState[], { paint }: Style): string {
  const width = Math.max(...plans.map(({ name }) => name.length));
  const row = (plan: PlanState): string => {
    const facts = [plan.status, plan.kind === "debug" && KIND_NOUNS.debug, progressLine(plan)]
      .filter(Boolean)
      .join(", ");
    const name = plan.name.padEnd(width);
    return `${plan.active ? `* ${paint.green(name)}` : `  ${name}`}  ${facts}\n`;
  };
  return plans.map(row).join("");
}

export function planOutline(plan: PlanState, work?: Work): Outline {
  const texts = (...all: (string | null)[]): Item[] => all.flatMap((text) => (text ? [{ text }] : []));
  const todo = ({ text, done }: Todo, at: number): Item => ({ name: `${at + 1}. [${done ? "x" : " "}]`, text });
  const parts: Record<string, Item[]> = {
    Intent: texts(plan.intent),
    Constraints: texts(...plan.constraints),
    Decisions: plan.decisions.map(decisionItem),
    Questions: plan.questions.map((question, at) => ({
      ...todo(question, at),
      details: withText([["Answer", question.answer]]),
    })),
    Tasks: plan.tasks.map(todo),
    Symptoms: texts(...plan.symptoms),
    Hypotheses: plan.hypotheses.map(({ text, status, test, evidence }, at) => ({
      name: `${at + 1}. ${status}`,
      text,
      details: withText([["Test", test], ...evidence.map((it): Detail => ["Evidence", it])]),
    })),
    Evidence: texts(...plan.evidence),
    "Root cause": texts(plan.rootCause),
    Fix: texts(plan.fix),
    Prevention: texts(plan.prevention),
    Commits:
      work?.commits.map(({ commit, date, subject }) => ({
        name: shortHash(commit),
        text: `${date.slice(0, 10)} ${subject}`,
      })) ?? [],
    Verification: texts(...plan.verification, ...(work?.tests ?? [])),
    Risks: texts(...plan.risks),
  };
  const state = `${plan.status}${plan.active ? ", and active on this branch" : ""}`;
  const facts = [progressLine(plan), work && counted(work.commits.length, "linked commit")].filter(Boolean).join(", ");
  return {
    title: plan.title,
    summary: oneLine(`This ${KIND_NOUNS[plan.kind]} is ${state}${facts ? `: ${facts}` : ""}. It is in ${plan.file}.`),
    parts: Object.entries(parts).flatMap(([heading, items]) => (items.length > 0 ? [{ heading, items }] : [])),
  };
}

type Detail = [label: string, text: string | null];

function decisionItem(
  { question, choice, reason, deferred, rejected, tradeoff, paths, surprise }: Decision,
  at: number,
): Item {
  return {
    name: `${at + 1}. [${choice ? "x" : deferred ? "-" : " "}]`,
    text: surprise ? `${question} (a surprise)` : question,
    details: withText([
      ["Choice", choice],
      ["Reason", reason],
      ["Deferred", deferred],
      ...rejected.map((option): Detail => ["Rejected", option]),
      ["Trade-off", tradeoff],
      ["Files", paths.join(", ")],
    ]),
  };
}
