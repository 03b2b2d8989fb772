import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { UsageError } from "../support/errors.ts";

/** `git log`'s arguments, sorted by who acts on them. */
export interface LogArguments {
  /** Options and revisions that choose commits. */
  selection: string[];
  paths: string[];
  /** Options that choose how git prints a commit. */
  display: string[];
  /** These apply after git-why's own filters, so git must not see them. */
  limit?: number;
  skip: number;
  reverse: boolean;
}

const DISPLAY =
  /^(?:-[pusczt]|-U\d*|--(?:oneline|format|pretty|patch\S*|no-patch|(?:num|short|dir)?stat|compact-summary|summary|name-only|name-status|raw|cc|graph|(?:no-)?(?:decorate|abbrev(?:-commit)?|notes)|date|relative-date|parents|children|source|show-signature|word-diff|color-words|unified|diff-merges|left-right|cherry-mark|log-size|line-prefix)(?:=.*)?)$/s;
const TAKES_VALUE =
  /^(?:-[nSGL]|--(?:max-count|skip|since|after|until|before|author|committer|grep|date|glob|exclude|diff-filter))$/;

/** `folder` is where the command was typed. */
export function sortLogArguments(args: readonly string[], folder: string): LogArguments {
  const sorted: LogArguments = { selection: [], paths: [], display: [], skip: 0, reverse: false };
  const dashes = args.indexOf("--");
  const options = dashes < 0 ? [...args] : args.slice(0, dashes);
  for (let arg = options.shift(); arg !== undefined; arg = options.shift()) {
    if (TAKES_VALUE.test(arg)) arg += `${arg.startsWith("--") ? "=" : ""}${options.shift() ?? ""}`;
    const limit = /^(?:-n|--max-count=|-(?=\d))(.*)$/.exec(arg)?.[1];
    if (limit !== undefined) sorted.limit = countOf(limit, arg);
    else if (arg.startsWith("--skip=")) sorted.skip = countOf(arg.slice("--skip=".length), arg) ?? 0;
    else if (arg === "--reverse") sorted.reverse = true;
    else if (/^(-L|--output\b)/.test(arg)) throw new UsageError(`'${arg}' works only with git log itself`);
    else if (DISPLAY.test(arg)) sorted.display.push(arg);
    else if (dashes < 0 && !arg.startsWith("-") && existsSync(resolve(folder, arg))) sorted.paths.push(arg);
    else sorted.selection.push(arg);
  }
  if (dashes >= 0) sorted.paths = args.slice(dashes + 1);
  return sorted;
}

/** To git, a negative count means no limit. */
function countOf(text: string, arg: string): number | undefined {
  if (!/^-?\d+$/.test(text)) throw new UsageError(`'${arg}' needs a whole number`);
  return Number(text) < 0 ? undefined : Number(text);
}
