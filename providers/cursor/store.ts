import type { Search, SessionEvent, Sink, Source } from "../provider.ts";
import { readComposer, recentComposers } from "./database.ts";
import type { Chat } from "./find.ts";
import { readTranscript } from "./transcript.ts";

/** Adds the chats that only the editor's database has, and ties the transcripts to it. */
export function withDatabaseChats(transcripts: Chat[], database: string, search: Search): Chat[] {
  const known = new Set(transcripts.map(({ sessionId }) => sessionId));
  let composers: Source[] = [];
  try {
    composers = recentComposers(database, search);
  } catch (error) {
    if (transcripts.length === 0) throw error;
  }
  const versions = new Map(composers.map(({ sessionId, version }) => [sessionId, version]));
  return [
    ...transcripts.map((chat) => ({
      ...chat,
      database,
      version: `${chat.version} ${versions.get(chat.sessionId) ?? ""}`,
    })),
    ...composers.filter(({ sessionId }) => !known.has(sessionId)).map((chat) => ({ ...chat, database })),
  ];
}

/** The database also has times, thinking and refusals, so it is preferred unless it lacks edits. */
export function read(chat: Chat, sink: Sink): undefined {
  const collect = (reader: (sink: Sink) => void): SessionEvent[] => {
    const events: SessionEvent[] = [];
    reader({ add: (event) => events.push(event), restart: () => undefined, shouldStop: () => sink.shouldStop() });
    return events;
  };
  const { database, file } = chat;
  const written = file === database ? [] : collect((into) => readTranscript(chat, chat.cwd ?? "", into));
  let stored: SessionEvent[] = [];
  let calls = 0;
  try {
    stored = collect((into) => {
      if (database && !file.includes("/subagents/")) calls = readComposer(database, chat.sessionId, into);
    });
  } catch (error) {
    if (file === database) throw error;
  }
  const edits = new Set(written.flatMap((event) => (event.kind === "edit" ? [event.id] : []))).size;
  const model = stored.flatMap((event) => (event.kind === "turn" && event.model) || []).at(-1);
  sink.restart();
  for (const event of stored.length > 0 && calls >= edits ? stored : written) {
    sink.add(event.kind === "turn" && model ? { model, ...event } : event);
  }
}
