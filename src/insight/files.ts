import { findExclusions } from "../capture/exclusions.ts";
import { listTree } from "../git/objects.ts";
import type { Repo } from "../git/repo.ts";
import type { History } from "../history/history.ts";
import { isUnderRecords } from "../record/paths.ts";
import { UserError } from "../support/errors.ts";

const PATHS_AT_ONCE = 5000;

/** Without records, generated files and those in `.whyignore`. */
export function handWritten(repo: Repo, paths: readonly string[]): Set<string> {
  const kept = new Set<string>();
  for (let at = 0; at < paths.length; at += PATHS_AT_ONCE) {
    const some = paths.slice(at, at + PATHS_AT_ONCE);
    const { excluded } = findExclusions(repo, some);
    for (const path of some) if (!excluded.has(path) && !isUnderRecords(path)) kept.add(path);
  }
  return kept;
}

/** The hand-written files that a history ends with, at or below `paths`. */
export async function presentFiles({ repo, head }: History, paths: readonly string[]): Promise<Set<string>> {
  const files = head ? await listTree(repo, head, paths) : [];
  return handWritten(
    repo,
    files.flatMap(({ path, regular }) => (regular ? path : [])),
  );
}

/** The same for a path that the user named, which must hold some. */
export async function filesAt(history: History, path: string): Promise<Set<string>> {
  const files = await presentFiles(history, [path]);
  if (files.size > 0) return files;
  if (!history.head) throw new UserError("there is no commit yet");
  const exists = (await listTree(history.repo, history.head, [path])).length > 0;
  throw new UserError(
    exists
      ? `'${path || "."}' holds only records, links, or files that are generated or in .whyignore`
      : `'${path || "."}' is not in HEAD`,
    { hint: exists ? undefined : "give a committed file or folder" },
  );
}
