import type { Sink, Source } from "../provider.ts";
import { type LogCursor, readLog } from "../support/lines.ts";
import { rolloutLog, type State } from "./log.ts";

export function read(source: Source, cursor: LogCursor<State> | undefined, sink: Sink): LogCursor<State> {
  return readLog(source.file, cursor, sink, rolloutLog(sink));
}
