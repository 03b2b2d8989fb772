// How a commit reached the main line, and who vouched for it on the way.
import type { Commit } from "../git/history.ts";
import { trailerValues } from "./log.ts";

const REVIEW_KEYS = ["Reviewed-by", "Approved-by"];

/** For each commit, the merges that brought it into the first parents of `tip`, innermost first. */
export function mergesOf(commits: readonly Commit[], tip: string): Map<string, Commit[]> {
  const byHash = new Map(commits.map((commit) => [commit.commit, commit]));
  const merges = new Map<string, Commit[]>();
  const waiting: [start: string, via: Commit[]][] = [[tip, []]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [start, via] = next;
    // The oldest merge of a line is pushed last, so it is the first to claim what it brought.
    for (let it = byHash.get(start); it && !merges.has(it.commit); it = byHash.get(it.parents[0] ?? "")) {
      merges.set(it.commit, via);
      for (const parent of it.parents.slice(1)) waiting.push([parent, [it, ...via]]);
    }
  }
  return merges;
}

/** Those named by the commit itself, or by a merge that brought it in. */
export function reviewersOf(commit: Commit, merges: readonly Commit[] = []): string[] {
  return [...new Set([commit, ...merges].flatMap((it) => REVIEW_KEYS.flatMap((key) => trailerValues(it, key))))];
}
