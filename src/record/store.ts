import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { listTree, readObjects } from "../git/objects.ts";
import type { Repo } from "../git/repo.ts";
import { messageOf } from "../support/errors.ts";
import { placeInside } from "../support/files.ts";
import { decodeText, isInCodePage } from "../support/text.ts";
import { type Entry, timeOf } from "./entry.ts";
import { type Damage, parseRecord } from "./parse.ts";
import { FORGOTTEN_DIR, forgottenFile, fragmentFolder, RECORDS_DIR, recordFile, sourceOf } from "./paths.ts";

/** An entry with the source file that it is about. */
export interface FiledEntry {
  path: string;
  entry: Entry;
}

export interface FileDamage extends Damage {
  file: string;
}

export interface Records {
  /** Newest first, each once, without those that were forgotten. */
  entries: FiledEntry[];
  damage: FileDamage[];
}

/** A file under `.why/`, or why it cannot be read. */
export type RecordFile = { file: string; content: Buffer } | { file: string; fault: string };

/**
 * The entries of some source files, or of all, in both layouts. Without a revision they come from the
 * work tree, or from HEAD when a sparse checkout has left `.why/` out.
 */
export async function readRecords(repo: Repo, sources: readonly string[] | "all", revision?: string): Promise<Records> {
  const records = await readWithForgotten(repo, sources, revision);
  const isForgotten = records.entries.length > 0 ? await forgottenTest(repo) : undefined;
  return { ...records, entries: records.entries.filter(({ entry }) => !isForgotten?.(entry.id)) };
}

/** The same, with any forgotten entries that a merge has brought back. */
export async function readWithForgotten(
  repo: Repo,
  sources: readonly string[] | "all",
  revision?: string,
): Promise<Records> {
  const places =
    sources === "all" ? [RECORDS_DIR] : sources.flatMap((path) => [recordFile(path), fragmentFolder(path)]);
  const checkedOut = revision === undefined ? filesInWorkTree(repo, places) : [];
  const files = checkedOut.length > 0 ? checkedOut : await filesInTree(repo, revision ?? "HEAD", places);
  return parseFiles(files);
}

/** The entries in some record files of a commit, forgotten ones too. */
export async function readRecordFiles(repo: Repo, commit: string, files: readonly string[]): Promise<Records> {
  const blobs = await readObjects(
    repo,
    files.map((file) => `${commit}:${file}`),
  );
  return parseFiles(files.flatMap((file, at) => (blobs[at] ? { file, content: blobs[at].content } : [])));
}

/** Tells whether `git why forget` has removed an entry. Its word holds for older commits too. */
export async function forgottenTest(repo: Repo): Promise<(id: string) => boolean> {
  const isCheckedOut = lstatSync(`${repo.root}/${RECORDS_DIR}`, { throwIfNoEntry: false })?.isDirectory();
  const files = isCheckedOut
    ? filesInWorkTree(repo, [FORGOTTEN_DIR])
    : await filesInTree(repo, "HEAD", [FORGOTTEN_DIR]);
  const names = new Set(files.map(({ file }) => file));
  return (id) => names.size > 0 && names.has(forgottenFile(id));
}

/** The files at or below `places` in the work tree. Links are reported, never followed. */
export function filesInWorkTree(repo: Repo, places: readonly string[]): RecordFile[] {
  const walk = (file: string, place: string): RecordFile[] => {
    return readdirSync(place, { withFileTypes: true }).flatMap((item) => {
      return visit(`${file}/${item.name}`, `${place}/${item.name}`, item);
    });
  };
  const visit = (file: string, place: string, kind: { isFile(): boolean; isDirectory(): boolean }): RecordFile[] => {
    if (kind.isDirectory()) return walk(file, place);
    return [kind.isFile() ? { file, content: readFileSync(place) } : { file, fault: "not a plain file" }];
  };
  return places.flatMap((file) => {
    try {
      const place = placeInside(repo.root, file);
      const found = lstatSync(place, { throwIfNoEntry: false });
      return found ? visit(file, place, found) : [];
    } catch (error) {
      return [{ file, fault: messageOf(error) }];
    }
  });
}

export function parseFiles(files: readonly RecordFile[]): Records {
  const byId = new Map<string, FiledEntry & { time: number }>();
  const damage: FileDamage[] = [];
  for (const stored of files) {
    const { file } = stored;
    const path = sourceOf(file);
    if (path === undefined) continue;
    if ("fault" in stored) {
      damage.push({ file, line: 1, message: stored.fault });
      continue;
    }
    const text = decodeText(stored.content);
    const record = parseRecord(text);
    if (isInCodePage(stored.content)) {
      const line = text.slice(0, text.indexOf("\uFFFD")).split("\n").length;
      damage.push({ file, line, message: "not UTF-8, so some characters are lost; save it as UTF-8" });
    }
    damage.push(...record.damage.map((fault) => ({ file, ...fault })));
    for (const entry of record.entries) {
      // Only a shortened name needs the attribute, and a rename leaves it behind.
      const named = entry.attributes.path && recordFile(entry.attributes.path) === recordFile(path);
      const filed = { path: (named && entry.attributes.path) || path, entry, time: timeOf(entry) };
      if (!byId.has(entry.id)) byId.set(entry.id, filed);
    }
  }
  return { entries: [...byId.values()].sort((a, b) => b.time - a.time), damage };
}

async function filesInTree(repo: Repo, revision: string, places: readonly string[]): Promise<RecordFile[]> {
  const files = await listTree(repo, revision, places);
  const blobs = await readObjects(
    repo,
    files.map(({ id }) => id),
  );
  return files.map(({ path: file, regular }, at) => {
    const content = regular ? blobs[at]?.content : undefined;
    return content ? { file, content } : { file, fault: "not a plain file" };
  });
}
