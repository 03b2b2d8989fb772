import type { Provider, Search, Source } from "../provider.ts";
import { namesIn, sourceOf, statSince } from "../support/disk.ts";
import { homeOf } from "../support/paths.ts";

export const windsurf: Provider = {
  name: "windsurf",
  find,
  read: (source, _, sink) => import("./read.ts").then(({ read }) => read(source, sink)),
  running: (env) => (env.WINDSURF_CASCADE_TERMINAL === "1" || env.WINDSURF_CASCADE_TERMINAL_ID ? {} : undefined),
};

/** One folder holds the last hundred conversations of all projects, and nothing names their workspace. */
function find(search: Search): Source[] {
  const home = homeOf(search.env);
  const folder = `${home}/.windsurf/transcripts`;
  return (home ? namesIn(folder, search) : []).flatMap((name) => {
    const stats = name.endsWith(".jsonl") ? statSince(`${folder}/${name}`, search.since, search) : undefined;
    return stats ? sourceOf(name.slice(0, -".jsonl".length), `${folder}/${name}`, stats, true) : [];
  });
}
