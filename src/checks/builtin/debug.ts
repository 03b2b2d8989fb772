import { looksGenerated } from "../../capture/exclusions.ts";
import type { CheckedFile } from "../change.ts";
import { type Outcome, outcomeOf } from "../check.ts";
import { quoted } from "../rules/rules.ts";

const SLASH_COMMENT = /\/\/.*|\/\*.*?(?:\*\/|$)|^\s*\*\s.*/g;
const HASH_COMMENT = /#.*/g;
const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`/g;
/** Longer lines are minified, or data. */
const LONGEST_LINE = 2000;

/** A language's `print` is not here, as programs use it for their output. */
const LANGUAGES: [files: RegExp, comment: RegExp, statement: RegExp][] = [
  [
    /\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/,
    SLASH_COMMENT,
    /(?:^|[;{)])\s*debugger\s*(?:[;}]|$)|\bconsole\.(?:log|debug)\s*\(|\b(?:describe|it|test)\.only\b/,
  ],
  [/\.py$/, HASH_COMMENT, /(?<![\w.]|def )breakpoint\s*\(|\b(?:i?pdb|pudb)\.set_trace\b|^\s*import\s+(?:i?pdb|pudb)\b/],
  [/\.rs$/, SLASH_COMMENT, /\bdbg!\s*[([{]/],
  [/\.go$/, SLASH_COMMENT, /\b(?:runtime\.Breakpoint|spew\.Dump)\(|^\s*println\(/],
  [/\.rb$/, HASH_COMMENT, /\bbinding\.(?:pry|irb|break)\b|^\s*(?:byebug|debugger)\s*$/],
  [/\.php$/, SLASH_COMMENT, /(?<![\w>:$]|function )(?:var_dump|dd|xdebug_break)\s*\(/],
];

export function debugStatementsIn(files: readonly CheckedFile[]): Outcome {
  const findings = files.flatMap(({ path, lines, added }) => {
    const [, comment, statement] = LANGUAGES.find(([names]) => names.test(path)) ?? [];
    if (!comment || !statement || looksGenerated(path)) return [];
    return added.flatMap((at) => {
      const text = lines[at] ?? "";
      const isLeftover = text.length <= LONGEST_LINE && statement.test(text.replace(STRING, '""').replace(comment, ""));
      return isLeftover ? [{ path, line: at + 1, message: quoted(text) }] : [];
    });
  });
  return outcomeOf(findings, {
    reason: "A debug statement would stop or clutter the program for everyone else.",
    fix: "Remove the statement.",
  });
}
