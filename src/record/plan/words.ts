import { withText } from "../../support/text.ts";
import type { Decision } from "./plan.ts";

/** A decision in one line, for wherever it is quoted. */
export function decisionLine({ question, choice, reason, deferred }: Decision): string {
  const answer =
    choice === null
      ? deferred === null
        ? "undecided"
        : `deferred — ${deferred}`
      : [choice, reason].filter(Boolean).join(" — ");
  return choice === question ? answer : `${question} → ${answer}`;
}

/** What a plan says about a change, as labelled lines. */
export function reasonLines(plan: {
  rootCause: string | null;
  fix: string | null;
  decisions: readonly Decision[];
}): [label: string, text: string][] {
  const lines: [string, string | null][] = [
    ["Root cause", plan.rootCause],
    ["Fix", plan.fix],
    ...plan.decisions.flatMap((decision): [string, string | null][] => [
      [decision.surprise ? "Surprise" : "Decision", decisionLine(decision)],
      ...decision.rejected.map((option): [string, string] => ["Rejected", option]),
      ["Trade-off", decision.tradeoff],
    ]),
  ];
  return withText(lines);
}
