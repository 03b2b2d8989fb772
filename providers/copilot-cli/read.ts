import type { Sink, Source } from "../provider.ts";
import { type LogCursor, readLog } from "../support/lines.ts";
import { REWIND_INDEX } from "./find.ts";
import { eventLog, type State } from "./log.ts";
import { readRewindIndex } from "./rewind.ts";

export type Cursor = LogCursor<State> | undefined;

export function read({ file }: Source, cursor: Cursor, sink: Sink): Cursor {
  return file.endsWith(REWIND_INDEX) ? readRewindIndex(file, sink) : readLog(file, cursor, sink, eventLog(sink));
}
