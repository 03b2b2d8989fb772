import type { Search, Source } from "../provider.ts";
import { headOf, namesIn, sourceOf, statOf, statSince } from "../support/disk.ts";
import { stringIn } from "../support/json.ts";
import { absolute, agentFolder, isNear } from "../support/paths.ts";

const ROLLOUT_NAME = /rollout-\d{4}-\d\d-\d\dT\d\d-\d\d-\d\d-([^_/]+)[^/]*\.jsonl$/;
const DEEPEST_SUBAGENT = 8;

interface Header {
  cwd: string;
  /** The thread that started this one, or the topmost where the file names it. Empty for a person's thread. */
  parent: string;
}

export function findRollouts(search: Search): Source[] {
  const root = agentFolder(search.env, "CODEX_HOME", ".codex");
  if (!root) return [];
  // A resumed thread stays in the folder of its first day, so no folder can be passed over.
  const files = [...rolloutsIn(`${root}/sessions`, search), ...rolloutsIn(`${root}/archived_sessions`, search)];
  const running = search.env.CODEX_THREAD_ID;
  const found = new Map<string, Source>();
  for (const file of files) {
    const isRunning = running ? file.includes(running) : false;
    const stats = statSince(file, isRunning ? 0 : search.since, search);
    if (!stats) continue;
    const header = headerOf(file);
    const near = isRunning || isNear(header.cwd, search.roots);
    if (!near && stats.mtimeMs < search.elsewhereSince) continue;
    found.set(file, sourceOf(topThread(threadOf(file), header, files), file, stats, !near));
  }
  // The prompts behind a recent file may be in an older one: a subagent's parent, or the thread before going back.
  const partial = [...found.values()].filter((source) => !source.file.endsWith(`${source.sessionId}.jsonl`));
  for (const [id, elsewhere] of new Map(partial.map((source) => [source.sessionId, source.elsewhere === true]))) {
    for (const file of files.filter((candidate) => candidate.includes(id) && !found.has(candidate))) {
      const stats = statOf(file, search);
      if (stats) found.set(file, sourceOf(id, file, stats, elsewhere));
    }
  }
  return [...found.values()];
}

function rolloutsIn(folder: string, search: Search, files: string[] = []): string[] {
  for (const name of namesIn(folder, search)) {
    if (name.endsWith(".jsonl")) files.push(`${folder}/${name}`);
    else if (/^\d+$/.test(name)) rolloutsIn(`${folder}/${name}`, search, files);
  }
  return files;
}

function threadOf(file: string): string {
  return ROLLOUT_NAME.exec(file)?.[1] ?? file.slice(file.lastIndexOf("/") + 1, -".jsonl".length);
}

function headerOf(file: string): Header {
  const [head = ""] = headOf(file, 4096).split("\n", 1);
  const parent = stringIn(head, "parent_thread_id");
  return { cwd: absolute(stringIn(head, "cwd")), parent: parent && (stringIn(head, "session_id") || parent) };
}

function topThread(thread: string, header: Header, files: string[]): string {
  let top = thread;
  let { parent } = header;
  for (let depth = 0; parent && depth < DEEPEST_SUBAGENT; depth++) {
    top = parent;
    const file = files.find((candidate) => candidate.endsWith(`${top}.jsonl`));
    parent = file ? headerOf(file).parent : "";
  }
  return top;
}
