// The loops are in small functions of their own, which V8 compiles soonest.
import type { History } from "./history.ts";
import { type Column, NONE } from "./store/layout.ts";
import type { Segment } from "./store/segment.ts";

export interface Change {
  commit: number;
  /** The file's name in that commit, and the last one that renames gave it. */
  path: string;
  lastPath: string;
  /** Git's letter: A, D, M, R or T. */
  status: string;
  added: number;
  removed: number;
}

/** Which changes to visit. Narrowing is much quicker than passing over the rest. */
export interface Wanted {
  lastPath?(path: string): boolean;
  /** One byte for each commit. */
  commits?: Uint8Array;
}

/** For each change of each segment, the last name that its file had, or -1 outside HEAD's history. Newest first. */
type Lineages = Map<Segment, Int32Array>;

const known = new WeakMap<History, Lineages>();

/** Shows `visit` the changes to files in HEAD's history, newest first. The object that it gets is used again. */
export function forEachChange(history: History, visit: (change: Change) => void, wanted: Wanted = {}): void {
  const names = history.files;
  const rows = known.get(history) ?? lineagesOf(history);
  const files = wanted.lastPath
    ? new Uint8Array(names.map((path) => Number(wanted.lastPath?.(path))))
    : new Uint8Array(names.length).fill(1);
  const change: Change = { commit: 0, path: "", lastPath: "", status: "", added: 0, removed: 0 };
  for (const [segment, lineages] of rows) {
    const picked = pick(lineages, segment.changes.commit, files, wanted.commits ?? history.live);
    if (picked.length === 0) continue;
    const { commit, file, status, added, removed } = segment.changes;
    for (let next = 0; next < picked.length; next++) {
      const at = picked[next] as number;
      change.commit = commit[at] as number;
      change.path = names[file[at] as number] as string;
      change.lastPath = names[lineages[at] as number] as string;
      change.status = String.fromCharCode(status[at] as number);
      change.added = added[at] as number;
      change.removed = removed[at] as number;
      visit(change);
    }
  }
}

function pick(lineages: Int32Array, commits: Column, wantedFiles: Uint8Array, wantedCommits: Uint8Array): number[] {
  const picked: number[] = [];
  for (let at = lineages.length - 1; at >= 0; at--) {
    const lineage = lineages[at] as number;
    if (lineage >= 0 && wantedFiles[lineage] === 1 && wantedCommits[commits[at] as number] === 1) picked.push(at);
  }
  return picked;
}

function lineagesOf(history: History): Lineages {
  const lineages: Lineages = new Map();
  const lastNames = new Int32Array(history.files.length).map((_, file) => file);
  for (const segment of history.segments.toReversed()) {
    const { commit, file, oldFile } = segment.changes;
    const rows = new Int32Array(commit.length).fill(-1);
    for (let end = rows.length; end > 0; ) {
      const start = followUntilRename(commit, file, oldFile, history.live, lastNames, rows, end);
      // A rename tells of earlier commits only: in its own, the old name may already be another file's.
      for (let at = start; at < end && commit[at] === commit[start]; at++) {
        if (oldFile[at] !== NONE && rows[at] !== -1) lastNames[oldFile[at] as number] = rows[at] as number;
      }
      end = start;
    }
    lineages.set(segment, rows);
  }
  known.set(history, lineages);
  return lineages;
}

/** Fills `rows` backwards from `end`, through the first commit that renames a file, and gives where that starts. */
function followUntilRename(
  commit: Column,
  file: Column,
  oldFile: Column,
  live: Uint8Array,
  lastNames: Int32Array,
  rows: Int32Array,
  end: number,
): number {
  let renaming = -1;
  for (let at = end - 1; at >= 0; at--) {
    const own = commit[at] as number;
    if (renaming >= 0 && own !== renaming) return at + 1;
    if (live[own] !== 1) continue;
    rows[at] = lastNames[file[at] as number] as number;
    if (oldFile[at] !== NONE) renaming = own;
  }
  return 0;
}
