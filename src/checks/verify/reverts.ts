import type { AuditedCommit } from "../../explain/audited.ts";
import { changedFilesOf } from "../../git/changes.ts";
import { type ChangedFile, changedBetween } from "../../git/diff.ts";
import { messageBody } from "../../git/history.ts";
import { resolveCommit } from "../../git/objects.ts";
import type { Repo } from "../../git/repo.ts";
import { readSides } from "./versions.ts";

/** As git words a revert, and the revert of one. */
export const REVERT_SUBJECT = /^(?:Revert|Reapply) "(.*)"/;

/**
 * The entries that came with the commits that a message says it reverts. For a merge, against its first parent.
 * After a rebase the message names a commit that is gone, so the subject that it quotes counts too.
 */
export async function revertedBy(
  repo: Repo,
  { commit, subject }: AuditedCommit,
  range: readonly AuditedCommit[],
): Promise<Set<string>> {
  const quoted = REVERT_SUBJECT.exec(subject)?.[1];
  const changes = range.filter((it) => it.subject === quoted).map(({ files }) => files);
  for (const [, hash = ""] of (await messageBody(repo, commit)).matchAll(/This reverts commit ([0-9a-f]{7,})/g))
    changes.push(await changeOf(repo, hash));
  const added = (await readSides(repo, changes)).flatMap(({ before, after }) => {
    const had = new Set(before.versions.map(({ id }) => id));
    return after.versions.flatMap(({ id }) => (had.has(id) ? [] : id));
  });
  return new Set(added);
}

async function changeOf(repo: Repo, hash: string): Promise<ChangedFile[]> {
  const commit = await resolveCommit(repo, hash);
  if (!commit) return [];
  const parent = await resolveCommit(repo, `${commit}^`);
  return parent ? changedBetween(repo, parent, commit) : ((await changedFilesOf(repo, [commit])).get(commit) ?? []);
}
