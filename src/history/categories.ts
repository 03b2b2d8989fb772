import { looksGenerated } from "../capture/exclusions.ts";
import type { ChangingCommit, FileChange, Hunk } from "../git/commit-stream.ts";
import { isUnderRecords } from "../record/paths.ts";
import type { Category } from "./store/layout.ts";
import { isTelling, piecesIn } from "./words/terms.ts";

const MEGA_LINES = 500;
const MICRO_LINES = 20;
const MOST_MODULES = 8;

const BOT =
  /\[bot\]|(?:^|[ <_-])(?:bot|dependabot|renovate|greenkeeper|github-actions|pre-commit-ci|weblate)(?:[ @]|$)/i;
const SAYS_FORMATTING = /\b(?:(?:re)?format(?:ting|ted)?|prettier|(?:go|rust)?fmt|black|whitespace|style|lint)\b/i;
const STOCK_WORDS = new Set(
  piecesIn(`add address again bug change chore clean cleanup code comment commit correct done edit error feat feedback file
  final fix fixup improve issue lint little minor misc more nit oops patch pr quick refactor remove review save small stuff
  temp test thing tidy tmp try tweak typo up update wip work`).map(({ term }) => term),
);

/** The first that fits, in this order. */
export function categoryOf(commit: ChangingCommit): Category {
  const subject = subjectOf(commit.message);
  if (commit.parents.length > 1) return "merge";
  if (commit.parents.length === 0) return "initial";
  if (BOT.test(`${commit.author} <${commit.email}>`)) return "bot";
  if (/^revert\b/i.test(subject)) return "revert";
  const files = writtenFiles(commit);
  const lines = files.reduce((sum, file) => sum + linesOf(file), 0);
  if (lines > 0 && files.every((file) => onlyReformats(file, SAYS_FORMATTING.test(subject)))) return "formatting";
  if (lines >= MEGA_LINES) return "mega";
  return lines < MICRO_LINES && isVague(subject) ? "micro" : "normal";
}

/** Whether a text names no more than one thing, as "fix", "wip" and "update parser" do. */
export function isVague(text: string): boolean {
  const telling = piecesIn(text.slice(0, 1000)).filter((piece) => isTelling(piece) && !STOCK_WORDS.has(piece.term));
  return telling.length < 2;
}

export function subjectOf(message: string): string {
  return (message.split(/\n\s*\n/, 1)[0] ?? "").replace(/\s+/g, " ");
}

/** Without records and what programs wrote. */
export function writtenFiles({ files }: ChangingCommit): FileChange[] {
  return files.filter(({ path }) => !isUnderRecords(path) && !looksGenerated(path));
}

/**
 * A mega commit's files by module, the largest first. A module is two folders below the one that holds all of the
 * commit, and the smallest modules go together as "*". Nothing when there would be only one.
 */
export function modulesOf(files: readonly FileChange[]): Map<string, FileChange[]> {
  const folders = files.map(({ path }) => path.split("/").slice(0, -1));
  const [first = []] = folders;
  const differs = first.findIndex((name, at) => folders.some((folder) => folder[at] !== name));
  const depth = (differs < 0 ? first.length : differs) + 2;
  const modules = new Map<string, FileChange[]>();
  for (const [at, file] of files.entries()) {
    const name = folders[at]?.slice(0, depth).join("/") || ".";
    if (!modules.get(name)?.push(file)) modules.set(name, [file]);
  }
  const sized = [...modules].map(([name, own]) => ({ name, own, size: own.reduce((sum, it) => sum + linesOf(it), 0) }));
  const sorted = sized.sort((a, b) => b.size - a.size).map(({ name, own }): [string, FileChange[]] => [name, own]);
  if (sorted.length <= MOST_MODULES) return new Map(sorted.length > 1 ? sorted : []);
  return new Map([
    ...sorted.slice(0, MOST_MODULES - 1),
    ["*", sorted.slice(MOST_MODULES - 1).flatMap(([, own]) => own)],
  ]);
}

function linesOf({ added, removed }: FileChange): number {
  return added + removed;
}

/** Only white space changes. A commit that says it formats may also change quotes, commas and brackets. */
function onlyReformats({ hunks, status, cut }: FileChange, saysSo: boolean): boolean {
  if (status !== "M") return false;
  const ignored = saysSo ? /[\s'",;()]+/g : /\s+/g;
  const isSame = (some: Hunk[]): boolean => {
    const side = (name: "added" | "removed"): string =>
      some
        .flatMap((hunk) => hunk[name])
        .join("")
        .replace(ignored, "");
    return side("added") === side("removed");
  };
  // What was cut cannot be compared, so there the message is believed.
  if (cut) return saysSo;
  // Hunk by hunk, since a line that only moves is a change.
  return saysSo ? isSame(hunks) : hunks.every((hunk) => isSame([hunk]));
}
