import type { Search, Source } from "../provider.ts";
import { headOf, namesIn, sourceOf, statOf, statSince } from "../support/disk.ts";
import { stringIn } from "../support/json.ts";
import { absolute, agentFolder, isNear } from "../support/paths.ts";

export const REWIND_INDEX = "rewind-file-snapshots/index.json";

export function findCopilotSessions(search: Search): Source[] {
  const root = agentFolder(search.env, "COPILOT_HOME", ".copilot");
  if (!root) return [];
  const running = search.env.COPILOT_AGENT_SESSION_ID;
  const found: Source[] = [];
  for (const name of namesIn(`${root}/session-state`, search)) {
    const folder = `${root}/session-state/${name}`;
    // Early versions kept a single file for each session.
    const isFlat = name.endsWith(".jsonl");
    const file = isFlat ? folder : `${folder}/events.jsonl`;
    const isRunning = name === running;
    const stats = statSince(file, isRunning ? 0 : search.since, search);
    if (!stats) continue;
    const near = isRunning || launchFolders(folder, file).some((launch) => isNear(launch, search.roots));
    if (!near && stats.mtimeMs < search.elsewhereSince) continue;
    const id = isFlat ? name.slice(0, -".jsonl".length) : name;
    found.push(sourceOf(id, file, stats, !near));
    const index = statOf(`${folder}/${REWIND_INDEX}`, search);
    if (index) found.push(sourceOf(id, `${folder}/${REWIND_INDEX}`, index, !near));
  }
  return found;
}

/** Where the session was last opened, and where it began. */
function launchFolders(folder: string, events: string): string[] {
  const latest = /^cwd: *(["']?)(.+)\1\r?$/m.exec(headOf(`${folder}/workspace.yaml`, 4096))?.[2];
  const first = stringIn(headOf(events, 2048), "cwd");
  return (latest ? [latest, first].filter(Boolean) : [first]).map((path) => absolute(path));
}
