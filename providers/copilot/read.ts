import type { Sink, Source } from "../provider.ts";
import { type LogCursor, readLog } from "../support/lines.ts";
import { readChat } from "./chat.ts";
import { TRANSCRIPTS } from "./find.ts";
import { type State, transcriptLog } from "./transcript.ts";

export type Cursor = LogCursor<State> | undefined;

export function read(source: Source, cursor: Cursor, sink: Sink): Cursor {
  const isTranscript = source.file.includes(TRANSCRIPTS);
  return isTranscript ? readLog(source.file, cursor, sink, transcriptLog(source, sink)) : readChat(source, sink);
}
