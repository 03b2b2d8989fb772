import type { History } from "./history.ts";
import { CATEGORIES } from "./store/layout.ts";

const LONGEST_GAP_SECONDS = 3600;
const MICRO = CATEGORIES.indexOf("micro");

/** The run of micro commits by one author that a commit is in, oldest first. Any other commit is a run of one. */
export function clusterOf(history: History, commit: number): number[] {
  if (history.column("category")[commit] !== MICRO) return [commit];
  let first = commit;
  while (continuesParent(history, first)) first = history.parentOf(first) ?? first;
  const parents = history.column("parent");
  const cluster = [first];
  for (const member of cluster) {
    for (let child = parents.indexOf(member, member); child >= 0; child = parents.indexOf(member, child + 1)) {
      if (history.live[child] && continuesParent(history, child)) cluster.push(child);
    }
  }
  return cluster;
}

/** All runs of more than one commit, each by its first. */
export function allClusters(history: History): Map<number, number[]> {
  const clusters = new Map<number, number[]>();
  const firstOf = new Map<number, number>();
  for (let commit = 0; commit < history.count; commit++) {
    const parent = history.live[commit] && continuesParent(history, commit) ? history.parentOf(commit) : undefined;
    if (parent === undefined) continue;
    const first = firstOf.get(parent) ?? parent;
    firstOf.set(commit, first);
    if (!clusters.get(first)?.push(commit)) clusters.set(first, [first, commit]);
  }
  return clusters;
}

function continuesParent(history: History, commit: number): boolean {
  const [categories, times, parent] = [history.column("category"), history.column("time"), history.parentOf(commit)];
  if (parent === undefined || categories[commit] !== MICRO || categories[parent] !== MICRO) return false;
  const gap = Math.abs((times[commit] ?? 0) - (times[parent] ?? 0));
  return gap <= LONGEST_GAP_SECONDS && history.authorOf(commit) === history.authorOf(parent);
}
