import type { Search, Source } from "../provider.ts";
import { headOf, namesIn, sourceOf, statOf, statSince } from "../support/disk.ts";
import { stringIn } from "../support/json.ts";
import { agentFolder } from "../support/paths.ts";

/** The client cuts a folder's name here and adds a hash. */
const LONGEST_NAME = 200;
/** A subagent works on while its parent's file lies still, but not for longer than this. */
const LONGEST_TASK = 24 * 3600_000;
/** The client's own side jobs repeat or summarise the conversation. */
const SIDE_JOB = /^agent-a(?:compact|prompt_suggestion|side_question)/;

export function findClaudeSessions(search: Search): Source[] {
  const root = agentFolder(search.env, "CLAUDE_CONFIG_DIR", ".claude");
  if (!root) return [];
  const encodedRoots = search.roots.map((path) => asPrefix(path.replace(/[^A-Za-z0-9]/g, "-")));
  return namesIn(`${root}/projects`, search).flatMap((name) => {
    const launch = asPrefix(name);
    const near =
      name === search.env.CLAUDE_CODE_PROJECT_DIR_NAME ||
      encodedRoots.some((encoded) => launch.startsWith(encoded) || encoded.startsWith(launch));
    return sessionsIn(`${root}/projects/${name}`, near, search);
  });
}

function asPrefix(encoded: string): string {
  return (encoded === "-" ? encoded : `${encoded}-`).slice(0, LONGEST_NAME).toLowerCase();
}

function sessionsIn(folder: string, near: boolean, search: Search): Source[] {
  const running = `${search.env.CLAUDE_CODE_SESSION_ID}.jsonl`;
  const found: Source[] = [];
  for (const name of namesIn(folder, search)) {
    const since = name === running ? Number.NEGATIVE_INFINITY : near ? search.since : search.elsewhereSince;
    const file = `${folder}/${name}`;
    const stats = name.endsWith(".jsonl") ? statSince(file, since - LONGEST_TASK, search) : undefined;
    if (!stats || SIDE_JOB.test(name)) continue;
    // Early versions kept a subagent's file beside its parent's.
    const id = name.startsWith("agent-") ? stringIn(headOf(file, 2048), "sessionId") : name.slice(0, -".jsonl".length);
    const main = sourceOf(id, file, stats, !near && name !== running);
    const parts = [main, ...subagentsIn(`${folder}/${id}/subagents`, main, search)];
    if (id && parts.some((part) => part.modified >= since)) found.push(...parts);
  }
  return found;
}

function subagentsIn(folder: string, parent: Source, search: Search): Source[] {
  return namesIn(folder, search).flatMap((name) => {
    const file = `${folder}/${name}`;
    if (!name.includes(".")) return subagentsIn(file, parent, search);
    const stats = /^agent-.*\.jsonl$/.test(name) && !SIDE_JOB.test(name) ? statOf(file, search) : undefined;
    return stats ? [sourceOf(parent.sessionId, file, stats, parent.elsewhere === true)] : [];
  });
}
