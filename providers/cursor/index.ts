import { existsSync } from "node:fs";
import type { Provider, Search, Source } from "../provider.ts";
import { databaseState } from "../support/disk.ts";
import { homeOf } from "../support/paths.ts";
import { findTranscripts } from "./find.ts";

export const cursor: Provider = {
  name: "cursor",
  find,
  read: (source, _, sink) => import("./store.ts").then(({ read }) => read(source, sink)),
  running: (env) => (env.CURSOR_AGENT === "1" ? { sessionId: env.CURSOR_CONVERSATION_ID || undefined } : undefined),
};

async function find(search: Search): Promise<Source[]> {
  const { env } = search;
  const home = homeOf(env);
  const inHome = (path: string): string | undefined => home && `${home}/${path}`;
  const own = [inHome(".cursor"), env.CURSOR_CONFIG_DIR, env.XDG_CONFIG_HOME && `${env.XDG_CONFIG_HOME}/cursor`];
  const projects = [...new Set(own)].flatMap((folder) =>
    folder && existsSync(`${folder}/projects`) ? `${folder}/projects` : [],
  );
  const settings = [env.APPDATA, env.XDG_CONFIG_HOME, inHome(".config"), inHome("Library/Application Support")];
  const database = settings
    .flatMap((folder) => (folder ? `${folder}/Cursor/User/globalStorage/state.vscdb` : []))
    .find((file) => (databaseState(file, search)?.modified ?? -1) >= search.since);
  const transcripts = findTranscripts(projects, search);
  return database ? (await import("./store.ts")).withDatabaseChats(transcripts, database, search) : transcripts;
}
