import type { Search, SessionEvent, Sink, Source } from "../provider.ts";
import { namesIn, sourceOf, statOf } from "../support/disk.ts";
import { readComposer, recentComposers } from "./database.ts";
import { readTranscript } from "./transcript.ts";

/** A chat may be in a transcript, in the editor's database, or in both. */
interface Chat extends Source {
  database?: string;
  /** Its folder, where the name shows that to be a root. */
  cwd?: string;
}

export function findChats(projects: string[], database: string | undefined, search: Search): Chat[] {
  const transcripts = projects.flatMap((folder) =>
    namesIn(folder, search).flatMap((slug) => transcriptsOf(folder, slug, search)),
  );
  if (!database) return transcripts;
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

function transcriptsOf(projects: string, slug: string, search: Search): Chat[] {
  // The name is lossy, so paths are compared in its form and never decoded from it.
  const asSlug = (path: string): string => `-${path}-`.toLowerCase().replace(/[^a-z0-9]+/g, "-");
  const launch = asSlug(slug);
  const near = search.roots.map(asSlug).some((root) => root.startsWith(launch) || launch.startsWith(root));
  const cwd = search.roots.find((root) => asSlug(root) === launch);
  const folder = `${projects}/${slug}/agent-transcripts`;
  return namesIn(folder, search).flatMap((name) => {
    const id = name.replace(/\.jsonl$/, "");
    const file = id === name ? `${folder}/${id}/${id}.jsonl` : `${folder}/${name}`;
    const stats = name.endsWith(".txt") ? undefined : statOf(file, search);
    const isRunning = id === search.env.CURSOR_CONVERSATION_ID;
    if (!stats || (stats.mtimeMs < (near ? search.since : search.elsewhereSince) && !isRunning)) return [];
    const subagents = namesIn(`${folder}/${id}/subagents`, search).map((child) => `${folder}/${id}/subagents/${child}`);
    return [file, ...subagents.filter((child) => child.endsWith(".jsonl"))].flatMap((part) => {
      const own = statOf(part, search);
      return own ? { ...sourceOf(id, part, own, !near && !isRunning), cwd } : [];
    });
  });
}
