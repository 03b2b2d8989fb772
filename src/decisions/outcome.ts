import type { Repo } from "../git/repo.ts";
import { bullets } from "../record/markdown.ts";
import type { PlanDraft } from "../record/plan/draft.ts";
import { HEADINGS, isUnresolved, type Plan } from "../record/plan/plan.ts";
import { decisionLine } from "../record/plan/words.ts";
import { UserError } from "../support/errors.ts";
import { counted } from "../support/text.ts";
import { currentTime, utcTime } from "../support/time.ts";
import { linkedWork, type Work } from "./commits.ts";
import { redactorOf } from "./edit.ts";

/** Writes the outcome from what the plan and its commits say, and from nothing else. */
export async function conclude(repo: Repo, draft: PlanDraft, status: "closed" | "unsolved"): Promise<void> {
  const { plan } = draft;
  refuseUnresolved(plan);
  const redact = await redactorOf(repo);
  const now = utcTime(currentTime(repo.env));
  const parts = partsOf(plan, await linkedWork(repo, plan)).map(
    ([title, items]) => `### ${title}\n\n${bullets(items.map(redact)) || "None recorded."}`,
  );
  // One that was reopened keeps its earlier outcome, which may have been edited.
  draft.addSection(
    HEADINGS.outcome,
    [`Closed${status === "unsolved" ? " unsolved" : ""} on ${now.slice(0, 10)}.`, ...parts].join("\n\n"),
  );
  draft.set("status", status);
  draft.set("closed", now);
}

function refuseUnresolved({ name, decisions }: Plan): void {
  const open = decisions.flatMap((decision, at) => (isUnresolved(decision) ? `${at + 1}. ${decision.question}` : []));
  if (open.length === 0) return;
  throw new UserError(`'${name}' has ${counted(open.length, "unresolved decision")}: ${open.join(" ")}`, {
    hint: "record each with 'git why plan decide N --choice TEXT --reason TEXT', or put it off with '--defer REASON'; by hand, write a 'Choice:' line below its heading in '## Decisions'",
  });
}

function partsOf(plan: Plan, { commits, files, tests }: Work): [title: string, items: string[]][] {
  const { kind, decisions, hypotheses, tasks, questions } = plan;
  const optional = (title: string, items: string[], always: boolean = false): [string, string[]][] =>
    always || items.length > 0 ? [[title, items]] : [];
  return [
    ...optional(
      "Planned and decided",
      decisions.filter(({ surprise }) => !surprise).map(decisionLine),
      kind === "plan",
    ),
    ...optional("Surprises", decisions.filter(({ surprise }) => surprise).map(decisionLine), kind === "plan"),
    ...optional(
      "Hypotheses",
      hypotheses.map(({ text, status }) => `${text} → ${status}`),
    ),
    ...optional(
      "Left open",
      [...questions, ...tasks].filter(({ done }) => !done).map(({ text }) => text),
    ),
    ["Files", files.map(({ path, status }) => `${path} — ${status}`)],
    ["Commits", commits.map(({ commit, subject }) => `${commit.slice(0, 12)} ${subject}`)],
    ["Verification", [...plan.verification, ...tests]],
    ["Risks", plan.risks],
  ];
}
