import { closeSync, openSync, readdirSync, readFileSync, readSync, type Stats, statSync } from "node:fs";
import type { Search, Source } from "../provider.ts";
import { type Fields, parseFields } from "./json.ts";
import { isFolder, isPlainlyOlder } from "./quick-stat.ts";

const MAY_BE_MISSING = { throwIfNoEntry: false };

/** The names in a folder. One that does not exist is empty. */
export function namesIn(folder: string, search: Search): string[] {
  try {
    return isFolder(folder) ? readdirSync(folder) : [];
  } catch (error) {
    reportUnlessGone(error, search);
    return [];
  }
}

export function statOf(file: string, search: Search): Stats | undefined {
  try {
    return statSync(file, MAY_BE_MISSING);
  } catch (error) {
    reportUnlessGone(error, search);
    return undefined;
  }
}

/** The same as `statOf`, but nothing for a file last changed before `since`, which is most of a home's sessions. */
export function statSince(file: string, since: number, search: Search): Stats | undefined {
  if (isPlainlyOlder(file, since)) return undefined;
  const stats = statOf(file, search);
  return stats && stats.mtimeMs >= since ? stats : undefined;
}

/** The start of a file, or nothing: a fault shows when the session is read. */
export function headOf(file: string, bytes: number): string {
  try {
    return withFile(file, (descriptor) => {
      const buffer = Buffer.allocUnsafe(bytes);
      return buffer.toString("utf8", 0, readSync(descriptor, buffer, 0, bytes, 0));
    });
  } catch {
    return "";
  }
}

/** A file that holds one JSON object. */
export function readDocument(file: string): Fields | undefined {
  return parseFields(withFile(file, (descriptor) => readFileSync(descriptor, "utf8")).replace(/^\uFEFF/, ""));
}

export function withFile<T>(file: string, use: (descriptor: number) => T): T {
  // Opening a named pipe would hang the commit.
  if (!statSync(file).isFile()) throw new Error("not a regular file");
  const descriptor = openSync(file, "r");
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function sourceOf(sessionId: string, file: string, stats: Stats, elsewhere: boolean): Source {
  const { size, mtimeMs: modified, birthtimeMs: created } = stats;
  return { sessionId, file, modified, created, size, elsewhere, version: `${stats.ino}:${size}:${modified}` };
}

function reportUnlessGone(error: unknown, search: Search): void {
  if (!(error instanceof Error) || ("code" in error && ["ENOENT", "ENOTDIR"].includes(String(error.code)))) return;
  search.report(error.message);
}

/** When an SQLite database or its write-ahead log last changed, and a text that changes with them. */
export function databaseState(file: string, search: Search): { modified: number; version: string } | undefined {
  const main = statOf(file, search);
  if (!main) return undefined;
  const parts = [main, statOf(`${file}-wal`, search) ?? main];
  return {
    modified: Math.max(...parts.map(({ mtimeMs }) => mtimeMs)),
    version: parts.map(({ size, mtimeMs }) => `${size}:${mtimeMs}`).join(" "),
  };
}

/** The nearest thing to a start time for a session that holds no times. */
export function startOf({ created, modified }: Source): number {
  return Math.floor(Math.min(created || modified, modified));
}
