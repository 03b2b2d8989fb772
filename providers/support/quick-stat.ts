// Node 20 builds four Date objects for every stat, which is half the cost of looking through thousands of old sessions.
// Later versions build them on demand. Node 20 gets no more changes, so its binding can be relied on.
import { constants, statSync } from "node:fs";

interface FsBinding {
  stat(path: string, bigint: false, request: undefined, throwIfMissing: false): Float64Array | undefined;
}

const MODE = 1;
const MODIFIED_SECONDS = 12;

const binding: FsBinding | undefined =
  process.versions.node.startsWith("20.") && process.platform !== "win32" ? openBinding() : undefined;

/** True only where it is quick to tell that the file was last changed before `time`. */
export function isPlainlyOlder(file: string, time: number): boolean {
  if (!binding || file.includes("\0")) return false;
  try {
    const seconds = binding.stat(file, false, undefined, false)?.[MODIFIED_SECONDS];
    return seconds !== undefined && (seconds + 1) * 1000 <= time;
  } catch {
    // The ordinary stat that follows reports it.
    return false;
  }
}

/** Throws as `statSync` does, except for what is missing. */
export function isFolder(path: string): boolean {
  if (!binding || path.includes("\0")) return statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
  return ((binding.stat(path, false, undefined, false)?.[MODE] ?? 0) & constants.S_IFMT) === constants.S_IFDIR;
}

function openBinding(): FsBinding | undefined {
  const wasQuiet = process.noDeprecation;
  try {
    if (!wasQuiet) process.noDeprecation = true;
    return (process as unknown as { binding(name: "fs"): FsBinding }).binding("fs");
  } catch {
    // The permission model closes this way in.
    return undefined;
  } finally {
    if (!wasQuiet) process.noDeprecation = false;
  }
}
