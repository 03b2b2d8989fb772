import { secretSpans } from "../../capture/redact/secrets.ts";
import type { SpanFinder } from "../../capture/redact/spans.ts";
import { lineRuns } from "../../support/text.ts";
import type { CheckedFile } from "../change.ts";
import { type Outcome, outcomeOf } from "../check.ts";

/** Never quotes the line. */
export function secretsIn(files: readonly CheckedFile[]): Outcome {
  const findings = files.flatMap(({ path, lines, added }) =>
    linesWithSecrets(
      added.map((at) => ({ number: at + 1, text: lines[at] ?? "" })),
      secretSpans,
    ).map((line) => ({ path, line, message: "looks like a secret" })),
  );
  return outcomeOf(findings, {
    reason: "A committed secret stays in history, and in every clone.",
    fix: "Read it from the environment or from an ignored file. If it was ever pushed, revoke it.",
  });
}

/** The numbers of the lines on which a secret starts. Neighbours are searched together, since a key spans many. */
export function linesWithSecrets(lines: readonly { number: number; text: string }[], find: SpanFinder): number[] {
  const byNumber = new Map(lines.map(({ number, text }) => [number, text]));
  const found = lineRuns([...byNumber.keys()]).flatMap(([first, last]) => {
    const text = Array.from({ length: last - first + 1 }, (_, at) => byNumber.get(first + at)).join("\n");
    return find(text).map(([start]) => first + text.slice(0, start).split("\n").length - 1);
  });
  return [...new Set(found)].sort((a, b) => a - b);
}
