import { readObjects } from "../git/objects.ts";
import type { Repo } from "../git/repo.ts";
import { checkOut, isIgnored, listIndex, markSkipped, setIndex, writeBlobs } from "../git/staging.ts";
import { withoutEntries } from "../record/edit.ts";
import { turnKey } from "../record/entry.ts";
import { parseRecord } from "../record/parse.ts";
import { ATTRIBUTES_FILE, RECORDS_DIR } from "../record/paths.ts";
import { prependEntries } from "../record/render.ts";
import { UserError } from "../support/errors.ts";
import { placeInside, readIfPresent, removeWithEmptyFolders, replaceFile } from "../support/files.ts";
import { decodeText } from "../support/text.ts";
import type { RecordWrite } from "./records.ts";

/** A record write whose content is in the object store. An absent id means no file. */
export interface StoredWrite {
  path: string;
  oldId?: string;
  newId?: string;
  /** A sparse checkout leaves the file out of the work tree. */
  skipped: boolean;
}

/** Stages the writes and makes them in the work tree, as `git why capture` does. */
export async function applyWrites(repo: Repo, writes: readonly RecordWrite[]): Promise<void> {
  await completeWrites(repo, await storeWrites(repo, writes));
}

/** Refuses the lot if any path leads out of the work tree. */
export async function storeWrites(repo: Repo, writes: readonly RecordWrite[]): Promise<StoredWrite[]> {
  for (const { path } of writes) placeInside(repo.root, path);
  if (writes.some(({ old }) => !old)) await refuseIgnoredRecords(repo);
  const ids = await writeBlobs(
    repo,
    writes.flatMap(({ content }) => (content ? [content] : [])),
  );
  let next = 0;
  return writes.map(({ path, old, content }) => {
    return { path, oldId: old?.id, newId: content && ids[next++], skipped: old?.skipped ?? false };
  });
}

/** Git would not commit an ignored file, and neither may we: the user meant it to stay private. */
export async function refuseIgnoredRecords(repo: Repo): Promise<void> {
  if (!(await isIgnored(repo, `${RECORDS_DIR}/`))) return;
  throw new UserError(`git is set to ignore ${RECORDS_DIR}/`, {
    hint: `'git check-ignore -v ${ATTRIBUTES_FILE}' names the rule; remove it or add '!${RECORDS_DIR}/' to .gitignore`,
  });
}

/** Whether the work tree has the file as the index does, so that git can simply check the new version out. */
export function isUntouched(repo: Repo, { path, old }: RecordWrite): boolean {
  const present = readIfPresent(placeInside(repo.root, path));
  return (old && present?.equals(old.content)) || textOf(present) === textOf(old?.content);
}

/** Takes the writes back out of the index, except where something else has been staged since. */
export async function withdrawWrites(repo: Repo, writes: readonly StoredWrite[]): Promise<void> {
  const [indexed, inHead] = await Promise.all([indexedIds(repo, writes), committedIds(repo, writes)]);
  // A commit made at the same moment may have landed the very same records.
  const ours = writes.filter(({ path, newId }, at) => indexed.get(path) === newId && inHead[at] !== newId);
  await setIndex(
    repo,
    ours.map(({ path, oldId }) => ({ path, id: oldId })),
  );
  await markSkipped(repo, pathsOf(ours.filter(({ skipped }) => skipped)));
}

/** Brings the index and the work tree up to date with the writes, keeping any edits that the user has in either. */
export async function completeWrites(repo: Repo, writes: readonly StoredWrite[]): Promise<void> {
  if (writes.length === 0) return;
  const indexed = await indexedIds(repo, writes);
  const ids = writes
    .flatMap(({ path, oldId, newId }) => [oldId, newId, indexed.get(path)])
    .filter((id) => id !== undefined);
  const texts = new Map((await readObjects(repo, [...new Set(ids)])).map((blob) => [blob?.id, textOf(blob?.content)]));
  const toStage: { path: string; id?: string }[] = [];
  const toCheckOut: string[] = [];
  const toSkip: string[] = [];
  for (const { path, oldId, newId, skipped } of writes) {
    const [before, after] = [texts.get(oldId), texts.get(newId)];
    const staged = carryOver(texts.get(indexed.get(path)), before, after);
    const id = staged === after || staged === undefined ? newId : (await writeBlobs(repo, [Buffer.from(staged)]))[0];
    toStage.push({ path, id });

    const place = placeInside(repo.root, path);
    const onDisk = textOf(readIfPresent(place));
    const wanted = carryOver(onDisk, before, after);
    if (onDisk === undefined && skipped && id) toSkip.push(path);
    else if (wanted === undefined) removeWithEmptyFolders(repo.root, place);
    else if (wanted === staged) toCheckOut.push(path);
    else replaceFile(place, wanted);
  }
  await setIndex(repo, toStage);
  await checkOut(repo, toCheckOut);
  await markSkipped(repo, toSkip);
}

/** Makes in `own`, a version with the user's edits, the change that took `before` to `after`. */
function carryOver(own: string | undefined, before: string | undefined, after: string | undefined): string | undefined {
  if (own === before || own === after) return after;
  // A file that the user has removed stays removed, and one that they edited is not removed under them.
  if (own === undefined || after === undefined) return own;
  const [old, now] = [parseRecord(before ?? "").entries, parseRecord(after).entries];
  const [oldIds, newIds] = [new Set(old.map(({ id }) => id)), new Set(now.map(({ id }) => id))];
  const added = now.filter(({ id }) => !oldIds.has(id));
  // A reset leaves a turn's earlier entry in the work tree.
  const turns = new Set(added.map(turnKey));
  const superseded = parseRecord(own).entries.filter((entry) => turns.has(turnKey(entry)) && !newIds.has(entry.id));
  const replaced = [...added, ...superseded, ...old.filter(({ id }) => !newIds.has(id))];
  return prependEntries(added, withoutEntries(own, new Set(replaced.map(({ id }) => id))));
}

/** The blob that HEAD has at each write's path. */
export async function committedIds(repo: Repo, writes: readonly StoredWrite[]): Promise<(string | undefined)[]> {
  const names = writes.map(({ path }) => `HEAD:${path}`);
  return (await readObjects(repo, names)).map((blob) => blob?.id);
}

async function indexedIds(repo: Repo, writes: readonly StoredWrite[]): Promise<Map<string, string>> {
  return new Map((await listIndex(repo, pathsOf(writes))).map(({ path, id }) => [path, id]));
}

function pathsOf(writes: readonly StoredWrite[]): string[] {
  return writes.map(({ path }) => path);
}

function textOf(content: Buffer | undefined): string | undefined {
  return content && decodeText(content);
}
