// Also used in the browser.
import { groupBy } from "../support/collections.ts";
import type { ReportedChange, ReportedCommit } from "./model.ts";

export const KINDS = ["autonomous", "agent", "human", "unknown"] as const;
export type Kind = (typeof KINDS)[number];

export const KIND_NAMES: Record<Kind, string> = {
  autonomous: "Autonomous agent",
  agent: "Agent",
  human: "Stated by a person",
  unknown: "Unknown",
};

export interface Summary {
  commits: number;
  changes: number;
  entries: number;
  /** Commits, and how many of them name a reviewer. */
  kinds: Record<Kind, { commits: number; reviewed: number }>;
  /** By commits, most first. */
  agents: { name: string; commits: number }[];
  models: { name: string; commits: number }[];
  /** Changes of files, and how many of them have an entry; the busiest first. */
  folders: { folder: string; changes: number; recorded: number }[];
}

/** A folder with more of the changes than this is shown by its parts. */
const LARGEST_SHARE = 0.5;

export function kindOfChange({ origin, mode }: ReportedChange): Kind {
  return origin === "agent" && mode === "autonomous" ? "autonomous" : origin;
}

/** An agent's if any of it is, and a person's only if all of it is. */
export function kindOf({ changes }: ReportedCommit): Kind {
  const kinds = new Set(changes.map(kindOfChange));
  return (["autonomous", "agent", "unknown"] as const).find((kind) => kinds.has(kind)) ?? "human";
}

export function summarize(commits: readonly ReportedCommit[]): Summary {
  const byKind = groupBy(commits, kindOf);
  const tally = (kind: Kind): Summary["kinds"][Kind] => {
    const own = byKind.get(kind) ?? [];
    return { commits: own.length, reviewed: own.filter(({ reviewers }) => reviewers.length > 0).length };
  };
  const ranked = (key: "agent" | "model"): Summary["agents"] => {
    const names = commits.flatMap(({ changes }) => [...new Set(changes.flatMap((change) => change[key] ?? []))]);
    return [...groupBy(names, String)]
      .map(([name, all]) => ({ name, commits: all.length }))
      .sort((a, b) => b.commits - a.commits);
  };
  const folders = coverage(commits);
  return {
    commits: commits.length,
    changes: folders.reduce((sum, { changes }) => sum + changes, 0),
    entries: commits.reduce((sum, { changes }) => sum + changes.filter(({ entry }) => entry).length, 0),
    kinds: { autonomous: tally("autonomous"), agent: tally("agent"), human: tally("human"), unknown: tally("unknown") },
    agents: ranked("agent"),
    models: ranked("model"),
    folders,
  };
}

function coverage(commits: readonly ReportedCommit[]): Summary["folders"] {
  const namesRepo = commits.some(({ repo }) => repo !== commits[0]?.repo);
  const files = commits.flatMap(({ repo, changes }) =>
    [...groupBy(changes, ({ path }) => path)].map(([path, own]) => ({
      folders: [...(namesRepo ? [repo] : []), ...path.split("/").slice(0, -1)],
      recorded: own.some(({ entry }) => entry),
    })),
  );
  const split = (some: typeof files, depth: number): Summary["folders"] =>
    [...groupBy(some, ({ folders }) => folders.slice(0, depth).join("/") || ".")].flatMap(([folder, own]) => {
      const isTooLarge = own.length > files.length * LARGEST_SHARE && own.some(({ folders }) => folders.length > depth);
      return isTooLarge
        ? split(own, depth + 1)
        : [{ folder, changes: own.length, recorded: own.filter(({ recorded }) => recorded).length }];
    });
  return split(files, 1).sort((a, b) => b.changes - a.changes);
}
