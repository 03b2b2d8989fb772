import { changedFilesOf } from "../git/changes.ts";
import { type ChangedFile, pathsOf } from "../git/diff.ts";
import { type Commit, listCommits } from "../git/history.ts";
import { readPatches } from "../git/patches.ts";
import type { Repo } from "../git/repo.ts";
import { type EntryHead, EntryLocator } from "../record/arrivals.ts";
import { normalMode } from "../record/entry.ts";
import { inBatches } from "../support/collections.ts";
import { mergesOf, reviewersOf } from "./landing.ts";
import { trailerValues } from "./log.ts";

/** A commit with all that the repository says about it. */
export interface AuditedCommit extends Commit {
  files: ChangedFile[];
  /** Forgotten ones too. */
  entries: EntryHead[];
  /** Innermost first. */
  merges: Commit[];
  reviewers: string[];
}

const COMMITS_AT_ONCE = 2000;
const MERGES_AT_ONCE = 500;

/** The commits of `tip` that `base` lacks and that `isWanted` keeps, children first. With `paths`, `files` has only those. */
export async function auditedCommits(
  repo: Repo,
  { base, tip }: { base: string | null; tip: string },
  { paths = [], isWanted }: { paths?: readonly string[]; isWanted?(commit: Commit): boolean } = {},
): Promise<AuditedCommit[]> {
  const batches: Commit[][] = [];
  for await (const batch of listCommits(repo, ["--date-order", tip, ...(base ? [`^${base}`] : []), "--"]))
    batches.push(batch);
  const all = batches.flat();
  const [mergesByCommit, locator] = [mergesOf(all, tip), await EntryLocator.open(repo, tip)];
  const audited: AuditedCommit[] = [];
  for (const batch of inBatches(isWanted ? all.filter(isWanted) : all, COMMITS_AT_ONCE)) {
    const hashes = batch.map(({ commit }) => commit);
    const [files, entries] = [await changedFilesOf(repo, hashes, paths), await locator.everAdded(hashes)];
    // What a commit's entries say of it must not depend on which of its files are asked for.
    const withEntries = hashes.filter((hash, at) => files.get(hash)?.length && entries[at]?.length);
    const whole = paths.length > 0 ? await changedFilesOf(repo, withEntries) : files;
    for (const [at, commit] of batch.entries()) {
      const merges = mergesByCommit.get(commit.commit) ?? [];
      const changed = files.get(commit.commit) ?? [];
      const heads = entries[at] ?? [];
      const own = {
        files: changed,
        entries: commit.parents.length > 1 ? heads : entriesFor(whole.get(commit.commit) ?? [], heads),
      };
      audited.push({ ...commit, ...own, merges, reviewers: reviewersOf(commit, merges) });
    }
  }
  return audited;
}

/** A merge has no `files`, but may write lines that no parent has. It is slow to find out, so only `commits` are looked at. */
export async function writtenByMerges(
  repo: Repo,
  commits: readonly Commit[],
  paths: readonly string[] = [],
): Promise<Map<string, string[]>> {
  const merges = commits.flatMap(({ commit, parents }) => (parents.length > 1 ? commit : []));
  const written = new Map<string, string[]>();
  for (const batch of inBatches(merges, MERGES_AT_ONCE)) {
    for (const [commit, patches] of await readPatches(repo, batch, paths))
      written.set(
        commit,
        patches.flatMap(({ path, added }) => (added.length > 0 ? path : [])),
      );
  }
  return written;
}

/** By its trailer or by any entry: the two can disagree, and the stricter one counts. */
export function isAutonomous(commit: AuditedCommit): boolean {
  const modes = [...trailerValues(commit, "Mode"), ...commit.entries.map(({ attributes }) => attributes.mode ?? "")];
  return modes.some((mode) => normalMode(mode) === "autonomous");
}

/**
 * Those about the `files` of a commit: one that it only puts back is no change of its own. A backfilled
 * entry may have moved with its file since, and its blob tells the name that the file had.
 */
function entriesFor(files: readonly ChangedFile[], heads: readonly EntryHead[]): EntryHead[] {
  const paths = new Set(pathsOf(files));
  return heads.flatMap((head) => {
    if (paths.has(head.path)) return head;
    const { blob, commit } = head.attributes;
    const file = blob && files.find(({ newId }) => newId?.startsWith(blob));
    return file ? { ...head, path: file.path } : commit ? head : [];
  });
}
