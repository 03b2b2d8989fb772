import { posix } from "node:path";
import { secretSpans } from "../../capture/redact/secrets.ts";
import { masked } from "../../capture/redact/spans.ts";
import type { CheckedFile } from "../change.ts";
import type { Finding, Rule } from "../check.ts";
import { typedPathMatcher } from "../typed-paths.ts";
import { missingCompanions } from "./companions.ts";
import { importsOf, type ModuleFinder } from "./imports.ts";

export interface RuleInput {
  /** The changed files that the rule is about. */
  files: CheckedFile[];
  isInScope(path: string): boolean;
  /** Where a companion is looked for. */
  candidates: readonly string[];
  goModuleOf: ModuleFinder;
}

const LONGEST_QUOTE = 120;

/** Where the change breaks a rule. Lines that were there before are left alone, so a rule can be adopted at any time. */
export function breaches(rule: Rule, input: RuleInput): Finding[] {
  const files = input.files.filter(({ status }) => status !== "deleted");
  switch (rule.kind) {
    case "forbid":
      return files.flatMap((file) =>
        answerableLines(file, input).flatMap((at) => {
          const text = file.lines[at] ?? "";
          return rule.pattern.test(text) ? [{ path: file.path, line: at + 1, message: quoted(text) }] : [];
        }),
      );
    case "naming":
      return files
        .filter(({ path, status }) => status !== "modified" && !rule.pattern.test(posix.basename(path)))
        .map(({ path }) => ({ path, line: null, message: `the name does not match ${rule.pattern.source}` }));
    case "forbid-imports": {
      const isForbidden = typedPathMatcher(rule.targets);
      return files.flatMap((file) =>
        importsOf(file, answerableLines(file, input), input.goModuleOf)
          .filter(({ places }) => places.some(isForbidden))
          .map(({ at, name }) => ({ path: file.path, line: at + 1, message: `imports ${name}` })),
      );
    }
    case "require-file":
      return missingCompanions(files, rule.targets, input.candidates, "needs a file");
    case "require-change":
      return missingCompanions(files, rule.targets, input.candidates, "needs a change to");
  }
}

/** A line as findings show it. They end up in CI logs, so a secret in it is masked. */
export function quoted(line: string): string {
  const text = masked(line, secretSpans(line)).trim();
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

/** All of a file that moves in under the rule, and else what the change adds. */
function answerableLines({ oldPath, lines, added }: CheckedFile, { isInScope }: RuleInput): number[] {
  return oldPath && !isInScope(oldPath) ? [...lines.keys()] : added;
}
