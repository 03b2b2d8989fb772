import { allClusters } from "./clusters.ts";
import type { History } from "./history.ts";
import { CATEGORIES, type Category, KINDS, NONE } from "./store/layout.ts";

/** Of HEAD's history alone. */
export interface IndexStats {
  head: string | null;
  commits: number;
  categories: Record<Category, number>;
  clusters: number;
  parts: number;
  entries: number;
  summaries: number;
}

export function statsOf(history: History): IndexStats {
  const { live } = history;
  const categories = Object.fromEntries(CATEGORIES.map((name) => [name, 0])) as Record<Category, number>;
  let commits = 0;
  for (let commit = 0; commit < history.count; commit++) {
    categories[history.categoryOf(commit)] += live[commit] ?? 0;
    commits += live[commit] ?? 0;
  }
  const kinds = KINDS.map(() => 0);
  for (const { docs } of history.segments) {
    for (let at = 0; at < docs.kind.length; at++) {
      const kind = docs.kind[at] ?? 0;
      kinds[kind] = (kinds[kind] ?? 0) + (live[docs.carrier[at] ?? NONE] ?? 0);
    }
  }
  const [, parts = 0, entries = 0, summaries = 0] = kinds;
  return {
    head: history.head ?? null,
    commits,
    categories,
    clusters: allClusters(history).size,
    parts,
    entries,
    summaries,
  };
}
