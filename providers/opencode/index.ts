import type { Provider, Search, Source } from "../provider.ts";
import { databaseState, namesIn } from "../support/disk.ts";
import { absolute, homeOf } from "../support/paths.ts";

export const opencode: Provider = {
  name: "opencode",
  find,
  read: (source, _, sink) => import("./store.ts").then(({ read }) => read(source, sink)),
  running: (env) => (env.OPENCODE === "1" ? { sessionId: env.OPENCODE_SESSION_ID || undefined } : undefined),
};

async function find(search: Search): Promise<Source[]> {
  const { env } = search;
  const home = homeOf(env);
  const data = env.XDG_DATA_HOME || (home && `${home}/.local/share`);
  if (!data) return [];
  const names = env.OPENCODE_DB
    ? [env.OPENCODE_DB]
    : namesIn(`${data}/opencode`, search).filter((name) => /^opencode(-.+)?\.db$/.test(name));
  const found: Source[] = [];
  for (const file of names.map((name) => absolute(name, `${data}/opencode`))) {
    const state = databaseState(file, search);
    if (state && state.modified >= search.since)
      found.push(...(await import("./store.ts")).sessionsIn(file, state, search));
  }
  return found;
}
