import type { History } from "./history.ts";
import { NONE } from "./store/layout.ts";

/** A file as it is followed through renames. */
export interface Lineage {
  /** The last name that it had. */
  path: string;
  /** Counts from 0, for tallies kept in arrays. */
  number: number;
}

export interface Change {
  commit: number;
  /** The file's name in that commit. */
  path: string;
  lineage: Lineage;
  /** Git's letter: A, D, M, R or T. */
  status: string;
  added: number;
  removed: number;
}

/** Shows `visit` every change to a file in HEAD's history, newest first. The object that it gets is used again. */
export function forEachChange(history: History, visit: (change: Change) => void): void {
  const { live } = history;
  let count = 0;
  const byName = new Map<string, Lineage>();
  const change: Change = { commit: 0, path: "", lineage: { path: "", number: 0 }, status: "", added: 0, removed: 0 };
  for (const segment of history.segments.toReversed()) {
    const { commit, file, oldFile, status, added, removed } = segment.changes;
    const { files } = segment;
    const byFile = new Array<Lineage | undefined>(files.length).fill(undefined);
    // A rename tells of earlier commits only: in its own, the old name may already be another file's.
    let renamed: [oldName: string, lineage: Lineage][] = [];
    const settle = (): void => {
      for (const [name, lineage] of renamed) byName.set(name, lineage);
      renamed = [];
      byFile.fill(undefined);
    };
    for (let at = commit.length - 1; at >= 0; at--) {
      if (renamed.length > 0 && commit[at] !== change.commit) settle();
      change.commit = commit[at] ?? 0;
      if (!live[change.commit]) continue;
      change.path = files[file[at] ?? 0] ?? "";
      let lineage = byFile[file[at] ?? 0] ?? byName.get(change.path);
      if (!lineage) {
        lineage = { path: change.path, number: count++ };
        byName.set(change.path, lineage);
      }
      byFile[file[at] ?? 0] = lineage;
      if (oldFile[at] !== NONE) renamed.push([files[oldFile[at] ?? 0] ?? "", lineage]);
      change.lineage = lineage;
      change.status = String.fromCharCode(status[at] ?? 0);
      change.added = added[at] ?? 0;
      change.removed = removed[at] ?? 0;
      visit(change);
    }
    settle();
  }
}

/** The root is "". */
export function isAtOrBelow(path: string, folder: string): boolean {
  return folder === "" || (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/"));
}
