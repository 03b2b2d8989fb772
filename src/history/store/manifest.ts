import { crc32 } from "node:zlib";
import { readIfPresent, replaceFile } from "../../support/files.ts";
import { INDEX_VERSION } from "./layout.ts";

/** The one file of the index that changes. It is replaced whole, and names only finished segments. */
export interface Manifest {
  version: number;
  /** The shallow boundary that the diffs were taken under. */
  boundary: string;
  segments: { file: string; commits: number; postings: number }[];
  /** Which commits are in the histories of the latest few HEADs, newest first. */
  views: View[];
  /** A segment of docs alone, which is made again whenever `stamp` changes or a `waiting` commit is indexed. */
  summaries?: { file: string; stamp: string; waiting: string[] };
}

export interface View {
  head: string;
  /** Commit numbers, as pairs of a first one and one past the last. */
  runs: number[];
}

export function emptyManifest(boundary: string): Manifest {
  return { version: INDEX_VERSION, boundary, segments: [], views: [] };
}

/** Nothing when it is missing, damaged or outdated. */
export function readManifest(file: string, boundary: string): Manifest | undefined {
  try {
    const [checksum, json = ""] = readIfPresent(file)?.toString().split("\n") ?? [];
    const manifest: Manifest | undefined = Number(checksum) === crc32(json) ? JSON.parse(json) : undefined;
    return manifest?.version === INDEX_VERSION && manifest.boundary === boundary ? manifest : undefined;
  } catch {
    return undefined;
  }
}

export function writeManifest(file: string, manifest: Manifest): void {
  const json = JSON.stringify(manifest);
  replaceFile(file, `${crc32(json)}\n${json}\n`);
}

export function runsOf(live: Uint8Array): number[] {
  const runs: number[] = [];
  for (let at = live.indexOf(1); at >= 0; at = live.indexOf(1, runs.at(-1))) {
    const end = live.indexOf(0, at);
    runs.push(at, end < 0 ? live.length : end);
  }
  return runs;
}

/** One byte for each of `count` commits: 1 where it is in the view. */
export function liveIn(view: View | undefined, count: number): Uint8Array {
  const live = new Uint8Array(count);
  for (let at = 0; view && at < view.runs.length; at += 2) live.fill(1, view.runs[at], view.runs[at + 1]);
  return live;
}
