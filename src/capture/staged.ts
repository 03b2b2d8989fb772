import { type CommitFacts, commitFacts, commitsBroughtIn, emptyTree } from "../git/commit-state.ts";
import { type ChangedFile, stagedDiffs, stagedFiles, type TextDiff } from "../git/diff.ts";
import type { Repo } from "../git/repo.ts";
import { isUnderRecords } from "../record/paths.ts";

/** What the commit about to be made would hold. */
export interface StagedChange {
  head?: CommitFacts;
  amend: boolean;
  /** What the commit builds on: HEAD, or its parent for an amend. `revision` is left out for HEAD. */
  base: { revision?: string; time: number };
  /** Source files that differ from HEAD. */
  sinceHead: ChangedFile[];
  /** The same files against the base. One that an amend takes back out of the commit is not here. */
  files: ChangedFile[];
  /** Files under `.why/` that already differ from the base, and from HEAD. */
  records: { sinceBase: ChangedFile[]; sinceHead: ChangedFile[] };
  /** Commits whose lines are merged or replayed rather than newly written. */
  broughtIn: string[] | "unnamed";
}

export async function readStaged(repo: Repo, amend: boolean): Promise<StagedChange> {
  const [staged, head, broughtIn] = await Promise.all([
    stagedFiles(repo),
    commitFacts(repo, "HEAD"),
    commitsBroughtIn(repo),
  ]);
  const [records, sources] = split(staged);
  const change: StagedChange = {
    head,
    amend: false,
    base: { time: head?.commitTime ?? 0 },
    sinceHead: sources,
    files: sources,
    records: { sinceBase: records, sinceHead: records },
    broughtIn,
  };
  return amend && head ? asAmend(repo, change, head) : change;
}

/** The text changes of `files`, less the lines that come from a commit being merged or replayed. */
export async function readDiffs(
  repo: Repo,
  change: StagedChange,
  files: ChangedFile[],
): Promise<Map<string, TextDiff>> {
  if (files.length === 0) return new Map();
  const diffs = await stagedDiffs(repo, files, change.base.revision);
  for (const other of change.broughtIn === "unnamed" ? [] : change.broughtIn) {
    const theirFiles = (await stagedFiles(repo, other)).filter(({ path }) => diffs.has(path));
    const theirDiffs = theirFiles.length > 0 ? await stagedDiffs(repo, theirFiles, other) : undefined;
    for (const [path, diff] of diffs) {
      const novel = new Set(theirDiffs?.get(path)?.hunks.flatMap(({ added }) => added));
      diff.hunks = diff.hunks
        .map(({ added }) => ({ added: added.filter((at) => novel.has(at)), removed: [] }))
        .filter(({ added }) => added.length > 0);
    }
  }
  return diffs;
}

async function asAmend(repo: Repo, change: StagedChange, head: CommitFacts): Promise<StagedChange> {
  const [parent, ...merged] = head.parents;
  if (change.sinceHead.length === 0) return { ...change, amend: true };
  const revision = parent ?? (await emptyTree(repo));
  const [staged, base] = await Promise.all([
    stagedFiles(repo, revision),
    parent ? commitFacts(repo, parent) : undefined,
  ]);
  const [records, sources] = split(staged);
  const touched = new Set(change.sinceHead.map(({ path }) => path));
  return {
    ...change,
    amend: true,
    base: { revision, time: base?.commitTime ?? 0 },
    files: sources.filter(({ path }) => touched.has(path)),
    records: { ...change.records, sinceBase: records },
    // At a rebase's `edit` stop, the commit being replayed is the one amended.
    broughtIn: change.broughtIn === "unnamed" ? change.broughtIn : merged,
  };
}

function split(files: ChangedFile[]): [records: ChangedFile[], sources: ChangedFile[]] {
  return [files.filter(({ path }) => isUnderRecords(path)), files.filter(({ path }) => !isUnderRecords(path))];
}
