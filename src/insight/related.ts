import { type Change, forEachChange } from "../history/changes.ts";
import type { History } from "../history/history.ts";
import { filesAt, presentFiles } from "./files.ts";
import { routineTest } from "./people.ts";

export interface Companion {
  path: string;
  /** Commits that changed both. */
  together: number;
  /** The share of the asked path's commits that changed this file too. */
  confidence: number;
}

export interface Related {
  path: string;
  /** Its commits that were counted, and those left out for their size. */
  commits: number;
  tooLarge: number;
  files: Companion[];
}

/** A commit of more files than this is a sweep, and says nothing of which belong together. */
export const MOST_FILES = 30;
const FEWEST_TOGETHER = 2;

export async function related(history: History, path: string, limit: number): Promise<Related> {
  const own = await filesAt(history, path);
  const [found] = await companionsOf(history, new Map([...own].map((file) => [file, path])), limit);
  return { commits: 0, tooLarge: 0, files: [], ...found, path: path || "." };
}

/** `groups` gives, for each file of interest, the path that it is counted under. */
export async function companionsOf(
  history: History,
  groups: ReadonlyMap<string, string>,
  limit: number,
): Promise<Related[]> {
  const tallies = new Map<string, { commits: number; tooLarge: number; together: Map<string, number> }>();
  const isRoutine = routineTest(history);
  const changed: string[] = [];
  const touched = new Set<string>();
  let current = -1;
  const count = (): void => {
    for (const group of touched) {
      const tally = tallies.get(group) ?? { commits: 0, tooLarge: 0, together: new Map<string, number>() };
      tallies.set(group, tally);
      tally[changed.length > MOST_FILES ? "tooLarge" : "commits"]++;
      for (const path of changed.length > MOST_FILES ? [] : changed) {
        if (groups.get(path) !== group) tally.together.set(path, (tally.together.get(path) ?? 0) + 1);
      }
    }
    touched.clear();
  };
  const commits = new Uint8Array(history.count);
  const mark = ({ commit }: Change): void => {
    commits[commit] = Number(!isRoutine(commit));
  };
  forEachChange(history, mark, { lastPath: (path) => groups.has(path) });
  const gather = ({ commit, lastPath }: Change): void => {
    if (commit !== current) {
      count();
      changed.length = 0;
      current = commit;
    }
    changed.push(lastPath);
    const group = groups.get(lastPath);
    if (group !== undefined) touched.add(group);
  };
  forEachChange(history, gather, { commits });
  count();
  const ranked = [...tallies].map(([path, { together, ...counts }]) => {
    const often = [...together].filter(([, times]) => times >= FEWEST_TOGETHER);
    return { path, ...counts, often: often.sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)) };
  });
  // Some of the likeliest are gone or generated.
  const likely = ranked.flatMap(({ often }) => often.slice(0, limit * 5 + 50).map(([path]) => path));
  const present = await presentFiles(history, [...new Set(likely)]);
  return ranked.map(({ often, ...counts }) => {
    const files = often.filter(([path]) => present.has(path)).slice(0, limit);
    return {
      ...counts,
      files: files.map(([path, together]) => ({
        path,
        together,
        confidence: Math.round((together / counts.commits) * 1000) / 1000,
      })),
    };
  });
}
