import type { Session, Turn } from "../../../providers/session.ts";
import type { SourcedTurn } from "./assemble.ts";

export interface StoredSession extends Session {
  turns: SourcedTurn[];
  created: number;
}

/**
 * Leaves each turn in one session: the original, not a fork that copied it. A fork keeps copies
 * as context when their original is not loaded and none of them `bears` on the commit.
 */
export function withoutCopies(stored: StoredSession[], bears: (turn: Turn) => boolean): Session[] {
  const sessions = new Map<string, Session>(stored.map(({ tool, id }) => [`${tool} ${id}`, { tool, id, turns: [] }]));
  const placed = new Set<string>();
  const place = (tool: string, id: string, { origin: _, ...turn }: SourcedTurn): void => {
    const key = `${tool} ${turn.id} ${turn.time}`;
    if (placed.has(key)) return;
    placed.add(key);
    const session = sessions.get(`${tool} ${id}`) ?? { tool, id, turns: [] };
    sessions.set(`${tool} ${id}`, session);
    session.turns.push(turn);
  };
  const copies = (session: StoredSession): number =>
    session.turns.filter((turn) => turn.origin && turn.origin !== session.id).length;
  for (const { tool, id, turns } of stored.toSorted((a, b) => copies(a) - copies(b) || a.created - b.created)) {
    const credited = new Set(turns.flatMap((turn) => (turn.origin && bears(turn) ? turn.origin : [])));
    for (const turn of turns) place(tool, turn.origin && credited.has(turn.origin) ? turn.origin : id, turn);
  }
  return [...sessions.values()].filter((session) => session.turns.length > 0);
}
