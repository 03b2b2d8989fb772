import type { Search, Source } from "../provider.ts";
import { namesIn, sourceOf, statOf, statSince } from "../support/disk.ts";

/** A chat may be in a transcript, in the editor's database, or in both. */
export interface Chat extends Source {
  database?: string;
  /** Its folder, where the name shows that to be a root. */
  cwd?: string;
}

export function findTranscripts(projects: string[], search: Search): Chat[] {
  return projects.flatMap((folder) => namesIn(folder, search).flatMap((slug) => transcriptsOf(folder, slug, search)));
}

function transcriptsOf(projects: string, slug: string, search: Search): Chat[] {
  // The name is lossy, so paths are compared in its form and never decoded from it.
  const asSlug = (path: string): string => `-${path}-`.toLowerCase().replace(/[^a-z0-9]+/g, "-");
  const launch = asSlug(slug);
  const near = search.roots.map(asSlug).some((root) => root.startsWith(launch) || launch.startsWith(root));
  const cwd = search.roots.find((root) => asSlug(root) === launch);
  const running = search.env.CURSOR_CONVERSATION_ID;
  const folder = `${projects}/${slug}/agent-transcripts`;
  return namesIn(folder, search).flatMap((name) => {
    const id = name.replace(/\.jsonl$/, "");
    const file = id === name ? `${folder}/${id}/${id}.jsonl` : `${folder}/${name}`;
    const isRunning = id === running;
    const since = isRunning ? 0 : near ? search.since : search.elsewhereSince;
    if (name.endsWith(".txt") || !statSince(file, since, search)) return [];
    const subagents = namesIn(`${folder}/${id}/subagents`, search).map((child) => `${folder}/${id}/subagents/${child}`);
    return [file, ...subagents.filter((child) => child.endsWith(".jsonl"))].flatMap((part) => {
      const own = statOf(part, search);
      return own ? { ...sourceOf(id, part, own, !near && !isRunning), cwd } : [];
    });
  });
}
