import { providers } from "../../providers/index.ts";
import { assembleTurns } from "../../src/capture/sessions/assemble.ts";

/** What a provider finds for a repository, as turns by session id, with the problems that it reported. */
export async function sessionsOf(name: string, root: string, env: object, search: object = {}) {
  const provider = providers.find((candidate) => candidate.name === name);
  const problems = [];
  const sources = await provider.find({
    roots: [root],
    env,
    since: 0,
    elsewhereSince: 0,
    report: (it) => problems.push(it),
    ...search,
  });
  const events = new Map();
  for (const source of sources) {
    const own = [];
    const sink = { add: (event) => own.push(event), restart: () => own.splice(0), shouldStop: () => false };
    await provider.read(source, undefined, sink);
    events.set(source.sessionId, [...(events.get(source.sessionId) ?? []), own]);
  }
  const sessions = [...events].map(([id, parts]) => ({ id, turns: assembleTurns(id, parts) }));
  return { sessions, turns: sessions.flatMap(({ turns }) => turns), problems };
}

export function editsOf(turn) {
  return turn.steps.filter(({ kind }) => kind === "edit");
}

/** Each turn as its prompt and the files that it edited, relative to `root`. */
export function outline(turns, root: string) {
  return turns.map((turn) => [
    turn.prompt,
    [...new Set(editsOf(turn).map(({ path }) => path.replace(`${root}/`, "")))],
  ]);
}

export function jsonLines(records: object[]) {
  return records.map((record) => `${JSON.stringify(record)}\n`).join("");
}
