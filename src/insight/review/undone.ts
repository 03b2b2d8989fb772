// Why the lines that a change removes or rewrites were there.

import { blameFile, type ExplainedLine } from "../../explain/blame.ts";
import { trailerValues } from "../../explain/log.ts";
import type { LinkedPlan } from "../../explain/plans.ts";
import { plansBehind } from "../../explain/show.ts";
import type { ChangedFile, TextDiff } from "../../git/diff.ts";
import { readCommits } from "../../git/history.ts";
import type { History } from "../../history/history.ts";
import { excerptOf } from "../../history/search/excerpt.ts";
import { type EntryJson, entryJson } from "../../record/json.ts";
import { groupBy } from "../../support/collections.ts";
import { lineRuns } from "../../support/text.ts";

/** One reason, and the lines that it stands behind. */
export interface Undone {
  /** Line numbers are those before the change. */
  places: { path: string; lines: number[] }[];
  commit: string;
  author: string;
  date: string;
  subject: string;
  entry: EntryJson | null;
  /** Those that the entry is linked to. */
  plans: LinkedPlan[];
  /** The Why trailer. */
  why: string | null;
  /** The start of the commit's body, where there is no entry. */
  message: string | null;
  /** From the entry's sections and from Lore's trailers. A directive that has expired is left out. */
  constraints: string[];
  rejected: string[];
  directives: string[];
}

const MESSAGE_LENGTH = 400;
const SHOWN_APART = /^(?:What|Why|Constraint|Rejected|Directive):.*(?:\n[ \t].*)*/gim;

/** Those with a constraint, a directive or an entry first, and then by how many lines they lose. */
export async function reasonsUndone(
  base: History,
  files: readonly ChangedFile[],
  diffs: Map<string, TextDiff>,
): Promise<Undone[]> {
  const { repo, head: revision } = base;
  const blamed: (ExplainedLine & { path: string })[] = [];
  for (const file of files) {
    const [numbers, path] = [lostLines(diffs.get(file.path)), file.oldPath ?? file.path];
    if (numbers.length === 0) continue;
    const wanted = new Set(numbers);
    const { lines } = await blameFile(repo, path, { revision, ranges: rangesOf(numbers), ignoreWhitespace: true });
    for (const line of lines) if (wanted.has(line.line)) blamed.push({ ...line, path });
  }
  const hashes = [...new Set(blamed.flatMap(({ origin }) => origin.commit ?? []))];
  const [commits, numbers] = [await readCommits(repo, hashes), base.numbersOf(hashes)];
  const groups = [...groupBy(blamed, ({ origin, entry }) => `${origin.commit} ${entry?.id}`).values()];
  const plans: LinkedPlan[][] = [];
  for (const [first] of groups)
    plans.push(await plansBehind(repo, first?.entry ? [{ path: first.path, entry: first.entry }] : [], revision));
  const undone = groups.flatMap((lines, group): Undone[] => {
    const [first] = lines;
    const at = hashes.indexOf(first?.origin.commit ?? "");
    const [commit, number] = [commits[at], numbers[at]];
    if (!first || !commit) return [];
    const entry = first.entry ? entryJson(first.entry, first.path) : null;
    const items = (section: string, key: string): string[] => [
      ...(entry?.sections[section]?.split("\n").map((line) => line.replace(/^[->] /, "")) ?? []).filter(Boolean),
      ...trailerValues(commit, key),
    ];
    const body = entry || number === undefined ? "" : base.messageOf(number).text.replace(SHOWN_APART, "").trim();
    const { author, date, subject } = commit;
    return [
      {
        places: [...groupBy(lines, ({ path }) => path)].map(([path, own]) => ({
          path,
          lines: own.map(({ line }) => line),
        })),
        ...{ commit: commit.commit, author, date, subject, entry },
        plans: plans[group] ?? [],
        why: trailerValues(commit, "Why").at(-1) ?? null,
        message: body ? excerptOf(body, new Map(), MESSAGE_LENGTH).text : null,
        constraints: items("Constraints", "Constraint"),
        rejected: items("Rejected", "Rejected"),
        directives: trailerValues(commit, "Directive").filter(stillHolds),
      },
    ];
  });
  const weight = ({ directives, constraints, rejected, entry }: Undone): number =>
    directives.length + constraints.length + rejected.length > 0 ? 2 : Number(entry !== null);
  const size = ({ places }: Undone): number => places.reduce((sum, { lines }) => sum + lines.length, 0);
  return undone.sort((a, b) => weight(b) - weight(a) || size(b) - size(a));
}

/** Not those that say nothing, such as `}`, nor those that their own hunk only indents anew. */
function lostLines(diff: TextDiff | undefined): number[] {
  const bare = (line: string | undefined): string => line?.replace(/\s+/g, "") ?? "";
  return (diff?.hunks ?? []).flatMap(({ removed, added }) => {
    const kept = new Set(added.map((at) => bare(diff?.after[at])));
    return removed.flatMap((at) =>
      /[\p{L}\p{N}]/u.test(bare(diff?.before[at])) && !kept.has(bare(diff?.before[at])) ? at + 1 : [],
    );
  });
}

/** Many small ranges become one, to fit on a command line. */
function rangesOf(numbers: readonly number[]): string[] {
  const runs = lineRuns(numbers);
  return runs.length > 200 ? [`${numbers[0]},${numbers.at(-1)}`] : runs.map(([first, last]) => `${first},${last}`);
}

/** Lore's `[until:2026-04]` holds through that month or day. */
function stillHolds(directive: string): boolean {
  const until = /\[until:(\d{4}-\d\d(?:-\d\d)?)\]/.exec(directive)?.[1];
  return !until || new Date().toISOString().slice(0, until.length) <= until;
}
