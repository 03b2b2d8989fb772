import type { Sink } from "../provider.ts";
import { readDocument } from "../support/disk.ts";
import { fields, list, text, timeOf } from "../support/json.ts";
import { absolute } from "../support/paths.ts";

/** The client's index for `/rewind` lists the files that each finished turn changed, shell edits included. */
export function readRewindIndex(file: string, sink: Sink): undefined {
  sink.restart();
  for (const snapshot of list(readDocument(file)?.snapshots).map(fields)) {
    const paths = Object.values(fields(snapshot.files))
      .map(fields)
      .filter(({ preimage, postimage }) => fields(preimage).contentHash !== fields(postimage).contentHash)
      .map(({ path }) => absolute(text(path)))
      .filter(Boolean);
    sink.add({ kind: "changes", turnId: text(snapshot.eventId), time: timeOf(snapshot.timestamp) ?? 0, paths });
  }
}
