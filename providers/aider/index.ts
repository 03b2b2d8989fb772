import { existsSync } from "node:fs";
import type { Provider, Search, Source } from "../provider.ts";
import { headOf, statSince } from "../support/disk.ts";
import { absolute, homeOf } from "../support/paths.ts";

export const aider: Provider = {
  name: "aider",
  find,
  read: (source, _, sink) => import("./history.ts").then(({ read }) => read(source, sink)),
  running: (env) => (env.OR_APP_NAME === "Aider" ? {} : undefined),
};

async function find(search: Search): Promise<Source[]> {
  const { roots, env } = search;
  // Not the repository's own settings file, which a clone could point at any file.
  const settings = `${homeOf(env)}/.aider.conf.yml`;
  const configured = existsSync(settings)
    ? /^chat-history-file: *["']?([^"'#\r\n]+)/m.exec(headOf(settings, 1 << 16))?.[1]
    : undefined;
  const name = env.AIDER_CHAT_HISTORY_FILE || configured?.trim() || ".aider.chat.history.md";
  const found: Source[] = [];
  const files = new Set<string>();
  for (const root of roots) {
    const file = absolute(name, root);
    if (!files.has(file) && statSince(file, search.since, search))
      found.push(...(await import("./history.ts")).sessionsIn(file, root, search));
    files.add(file);
  }
  return found;
}
