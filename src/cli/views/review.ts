import type { OwnReasons } from "../../insight/review/own.ts";
import type { Review } from "../../insight/review/review.ts";
import type { Undone } from "../../insight/review/undone.ts";
import type { EntryJson } from "../../record/json.ts";
import { withoutQuoteMarks } from "../../record/markdown.ts";
import { reasonLines } from "../../record/plan/words.ts";
import { groupBy } from "../../support/collections.ts";
import { percent } from "../../support/percent.ts";
import { counted, describeLines, withText } from "../../support/text.ts";
import { linkedPlanItem } from "./linked-plan.ts";
import type { Item, Outline } from "./outline.ts";
import { shortHash } from "./text.ts";

const MOST_PATHS = 3;
const NO_FILES =
  "No file to review. Records, links, submodules, and files that are generated or in .whyignore are left out.";

export function reviewOutline(
  { range, files, undone, own, risky, missing, experts, warnings }: Review,
  limit: number,
): Outline {
  const part = (heading: string, items: Item[], none?: string): Outline["parts"] => {
    const more = items.length > limit ? [{ text: `and ${items.length - limit} more` }] : [];
    if (items.length === 0) return none && files.length > 0 ? [{ heading, items: [{ text: none }] }] : [];
    return [{ heading, items: [...items.slice(0, limit), ...more] }];
  };
  return {
    title: `Review of ${range.name}`,
    summary: files.length > 0 ? summaryOf(files.length, own) : NO_FILES,
    parts: [
      ...part(
        "This review is incomplete",
        warnings.map((text) => ({ text })),
      ),
      ...part(
        "Why the removed and rewritten lines were there",
        undone.map(undoneItem),
        warnings.length > 0
          ? "No reason was found in what could be searched."
          : "No line of substance is removed or rewritten.",
      ),
      ...part("The change's own reasons", ownItems(own), "None is recorded."),
      ...part("Its plans and investigations", own.plans.map(planItem)),
      ...part(
        "Risky files",
        risky.map(({ path, level, reasons }) => ({ name: path, text: `${level} risk: ${reasons.join("; ")}` })),
      ),
      ...part(
        "Usual companions that are not changed",
        missing.map((it) => ({
          name: it.path,
          text: `changed in ${percent(it.confidence)} of the commits to ${it.with} (${it.together})`,
        })),
      ),
      ...part(
        "Who knows this code",
        experts.map(({ name, share, lastChange }) => ({
          text: `${name}: ${percent(share)} of its changed lines, last on ${lastChange}`,
        })),
      ),
    ],
  };
}

function summaryOf(files: number, { commits, lines }: OwnReasons): string {
  const made = commits.filter(({ commit }) => commit !== null);
  const byAgents = made.filter(({ agents }) => agents.length > 0).length;
  const autonomous = made.filter(({ mode }) => mode === "autonomous").length;
  const share = (count: number): string => percent(count / lines.added);
  return [
    `${counted(files, "file")}, ${counted(lines.added, "line")} added${made.length > 0 ? `, ${counted(made.length, "commit")}` : ""}.`,
    lines.agent > 0 &&
      `Agents are on record for ${share(lines.agent)} of the lines, and for ${share(lines.autonomous)} with no person present.`,
    byAgents > 0 && `Commits by an agent: ${byAgents}; autonomous: ${autonomous}.`,
    lines.agent + byAgents === 0 && "No agent's work is on record.",
  ]
    .filter(Boolean)
    .join(" ");
}

function undoneItem({
  places,
  commit,
  date,
  author,
  subject,
  entry,
  plans,
  why,
  message,
  directives,
  constraints,
  rejected,
}: Undone): Item {
  const all = (label: string, texts: (string | null | undefined)[]): [string, string][] =>
    withText(texts.map((text) => [label, text]));
  return {
    name: shortHash(commit),
    text: `${subject} (${author}, ${date.slice(0, 10)}${entry ? `, entry ${entry.id}` : ""})`,
    details: [
      [
        "Behind",
        listed(
          places.map(({ path, lines }) => `${path} ${describeLines(lines)}`),
          "; ",
        ),
      ],
      ...all("Directive", directives),
      ...all("Constraint", constraints),
      ...all("Rejected", rejected),
      ...plans.flatMap((plan) => [...all("Plan", [plan.name]), ...reasonLines(plan)]),
      ...(entry ? wordsOf(entry) : [...all("Why", [why]), ...all("Message", [message])]),
    ],
  };
}

function planItem(plan: OwnReasons["plans"][number]): Item {
  const { details = [], ...item } = linkedPlanItem(plan);
  return {
    ...item,
    details: [...plan.unresolved.map((question): [string, string] => ["Undecided", question]), ...details],
  };
}

/** The commits that give a reason, and each turn once. */
function ownItems({ commits, entries }: OwnReasons): Item[] {
  const explained = commits.flatMap(({ commit, subject, what, why }): Item[] => {
    return why
      ? [{ name: commit ? shortHash(commit) : "next commit", text: what ?? subject, details: [["Why", why]] }]
      : [];
  });
  const turns = [...groupBy(entries, ({ session, date }) => `${session} ${date}`).values()].flatMap((own): Item[] => {
    return own[0]
      ? [
          {
            name: listed(
              own.map(({ path }) => path),
              ", ",
            ),
            text: own[0].title,
            details: wordsOf(own[0]),
          },
        ]
      : [];
  });
  return [...explained, ...turns];
}

function wordsOf({ sections }: EntryJson): [string, string][] {
  return ["Prompt", "Context", "Reasoning"].flatMap((name): [string, string][] => {
    return sections[name] ? [[name, withoutQuoteMarks(sections[name])]] : [];
  });
}

function listed(names: string[], separator: string): string {
  return (
    names.slice(0, MOST_PATHS).join(separator) +
    (names.length > MOST_PATHS ? `${separator}and ${counted(names.length - MOST_PATHS, "more file")}` : "")
  );
}
