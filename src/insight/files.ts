import { handWritten } from "../capture/exclusions.ts";
import { listTree } from "../git/objects.ts";
import type { History } from "../history/history.ts";
import { UserError } from "../support/errors.ts";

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
