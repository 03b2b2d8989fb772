import { isPartialCommit } from "../../git/commit-state.ts";
import type { Repo } from "../../git/repo.ts";
import { setIndex, tryToAdd, writeBlobs } from "../../git/staging.ts";
import { placeInside, readIfPresent, removeWithEmptyFolders, replaceFile } from "../../support/files.ts";
import { committedIds, completeWrites, isUntouched, type StoredWrite, storeWrites, withdrawWrites } from "../apply.ts";
import type { CapturePlan } from "../plan.ts";
import type { RecordWrite } from "../records.ts";
import type { MadeWrite, PendingCommit } from "./pending.ts";

/**
 * Puts the records in the index for git to read. Unless the commit is `certain` to be made, the
 * work tree gets them only afterwards, so that an aborted commit leaves no trace.
 */
export async function stage(
  repo: Repo,
  pending: PendingCommit,
  { writes, change }: CapturePlan,
  certain: boolean,
): Promise<void> {
  if (writes.length === 0) return;
  const alreadyStaged = new Set(change.records.sinceHead.flatMap(({ path, oldPath }) => [path, oldPath]));
  await pending.takeTurnToStage();
  const plain = writes.every((write) => write.content && !alreadyStaged.has(write.path) && isUntouched(repo, write));
  if (certain && plain && !isPartialCommit(repo) && (await makeAtOnce(repo, pending, writes))) return;

  const stored = await storeWrites(repo, writes);
  if (!plain) pending.write("careful", "");
  pending.write("writes", JSON.stringify(stored));
  pending.write("paths", stored.map(({ path }) => `${path}\0`).join(""));
  await setIndex(
    repo,
    stored.map(({ path, newId }) => ({ path, id: newId })),
  );
}

/** Completes the records of a commit that was made, and undoes those of one that was not. */
export async function settle(repo: Repo, pending: PendingCommit): Promise<void> {
  const made = await asStored(repo, pending.made);
  const writes = made.length > 0 ? made : pending.writes;
  const inHead = await committedIds(repo, writes);
  const landed = writes.some(({ newId, oldId }, at) => inHead[at] === newId && (newId || oldId));
  const undoing = made.map((write, at) => ({ ...write, oldId: write.newId, newId: inHead[at] }));
  if (made.length > 0) await completeWrites(repo, landed ? [] : undoing);
  else if (landed) await completeWrites(repo, writes);
  else if (pending.staged) await withdrawWrites(repo, writes);
}

/** One run of git instead of four. False, with the work tree as it was, where git will not add the files. */
async function makeAtOnce(repo: Repo, pending: PendingCommit, writes: readonly RecordWrite[]): Promise<boolean> {
  const made = writes.map(({ path, old, content }) => ({ path, oldId: old?.id, content: content?.toString("latin1") }));
  pending.write("made", JSON.stringify(made));
  const files = writes.map(({ path, content = "" }) => {
    const place = placeInside(repo.root, path);
    return { place, content, before: readIfPresent(place) };
  });
  let added = false;
  try {
    for (const { place, content } of files) replaceFile(place, content);
    added = await tryToAdd(
      repo,
      made.map(({ path }) => path),
    );
    return added;
  } finally {
    for (const { place, before } of added ? [] : files) {
      if (before) replaceFile(place, before);
      else removeWithEmptyFolders(repo.root, place);
    }
    if (!added) pending.write("made", "");
  }
}

async function asStored(repo: Repo, made: MadeWrite[]): Promise<StoredWrite[]> {
  const ids = await writeBlobs(
    repo,
    made.map(({ content }) => Buffer.from(content, "latin1")),
  );
  return made.map(({ path, oldId }, at) => ({ path, oldId, newId: ids[at], skipped: false }));
}
