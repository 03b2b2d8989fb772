import { lstatSync, readSync } from "node:fs";
import type { Search, Sink, Source } from "../provider.ts";
import { withFile } from "../support/disk.ts";
import { recordChat } from "./chat.ts";

/** One run of Aider: a stretch of the file that all runs append to. */
interface Run extends Source {
  root?: string;
  offset?: number;
}

const HEADER = /^(?:\xef\xbb\xbf)?# aider chat started at (\d{4}-\d\d-\d\d) (\d\d:\d\d:\d\d)/gm;
const FIRST_LOOK = 1 << 18;
const LONGEST_LOOK = 64 << 20;

/** The file is never cut, so it is read from its end, as far back as the search goes. */
export function sessionsIn(file: string, root: string, search: Search): Run[] {
  const stats = lstatSync(file);
  if (!stats.isFile() || stats.mtimeMs < search.since) return [];
  for (let look = FIRST_LOOK; ; look *= 4) {
    const from = Math.max(0, stats.size - look);
    const headers = [
      ...bytesOf(file, from, stats.size - from)
        .toString("latin1")
        .matchAll(HEADER),
    ];
    const runs = headers.map(({ 1: day, 2: clock, index }) => ({ name: `${day}T${clock}`, offset: from + index }));
    const startOf = (at: number): number => Date.parse(runs[at]?.name ?? "");
    if (from > 0 && look < LONGEST_LOOK && !(startOf(0) < search.since)) continue;
    return runs.flatMap(({ name, offset }, at) => {
      const size = (runs[at + 1]?.offset ?? stats.size) - offset;
      // The clock is local and has no zone, so a run may seem to start after the file was last written.
      const modified = Math.min(startOf(at + 1) || stats.mtimeMs, stats.mtimeMs);
      const run = {
        sessionId: name.replaceAll(":", "-"),
        file,
        modified,
        created: startOf(at),
        size,
        version: `${offset}:${size}`,
        root,
        offset,
      };
      return modified >= search.since && run.created > 0 ? [run] : [];
    });
  }
}

export function read(
  { file, offset = 0, size = 0, root = "", sessionId, created = 0, modified }: Run,
  sink: Sink,
): undefined {
  sink.restart();
  const lines = bytesOf(file, offset, size).toString().split(/\r?\n/);
  recordChat(sink, lines.slice(1), { id: sessionId, root, start: created, isStartKnown: created <= modified });
}

function bytesOf(file: string, offset: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(
    0,
    withFile(file, (descriptor) => readSync(descriptor, bytes, 0, length, offset)),
  );
}
