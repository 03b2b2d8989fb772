import type { SessionEvent, TaskStart, TurnStart } from "../../../providers/provider.ts";

/** Events are kept and loaded in runs of about this weight, which is close to their size in bytes. */
export const BLOCK_WEIGHT = 1 << 18;
/** A session up to this weight is loaded whole. A heavier one gets this much around the blocks that matter. */
const CONTEXT_WEIGHT = 3 << 20;
/** The most that is loaded of the blocks that matter, newest first. */
export const MOST_WEIGHT = 24 << 20;
const TURNS_BEFORE = 6;
const TURNS_AFTER = 3;

/** What is known of a run of one source's events without loading them. */
export interface Block {
  /** Its name in the cache, if it is there. */
  name?: string;
  weight: number;
  /** The start of the turn or task that its first event belongs to, and the time of its last event. */
  from: number;
  to: number;
  turns: number;
  clues: string[];
}

export interface BlockContent {
  /** The turn or task that was open at the block's start, with its details, so that the block can stand alone. */
  opening: SessionEvent[];
  events: SessionEvent[];
}

export function opens(event: SessionEvent): event is TurnStart | TaskStart {
  return event.kind === "turn" || event.kind === "task";
}

export function weightOf(event: SessionEvent): number {
  const overhead = 150;
  if (event.kind === "edit") return overhead + event.added.length + event.removed.length;
  if (event.kind === "turn") return overhead + event.prompt.length;
  if (event.kind === "result") return overhead + (event.changes ? JSON.stringify(event.changes).length : 0);
  return overhead + ("text" in event ? event.text.length : 0);
}

/** Which blocks of a session's sources to load. `complete` is false when some that matter had to be left out. */
export function chooseBlocks(
  sources: Block[][],
  matters: (block: Block) => boolean,
): { chosen: Set<Block>; complete: boolean } {
  const all = sources.flat();
  if (all.reduce((sum, block) => sum + block.weight, 0) <= CONTEXT_WEIGHT)
    return { chosen: new Set(all), complete: true };

  const chosen = new Set<Block>();
  let room = MOST_WEIGHT;
  const take = (block: Block): boolean => {
    if (chosen.has(block)) return true;
    if (room <= 0) return false;
    room -= block.weight;
    chosen.add(block);
    return true;
  };
  const wanted = all.filter(matters).sort((a, b) => b.to - a.to);
  const seeds = wanted.filter(take);

  room = CONTEXT_WEIGHT;
  const conversations = sources.filter((blocks) => blocks.some((block) => block.turns > 0));
  for (const seed of seeds) {
    // The next block may hold the result of a call, and a subagent's block needs the turn that it worked for.
    const own = sources.find((blocks) => blocks.includes(seed)) ?? [];
    const needed = [own[own.indexOf(seed) + 1], ...conversations.map((blocks) => blocks[openAt(blocks, seed.from)])];
    for (const block of needed) if (block) chosen.add(block);
  }
  for (const [first] of conversations) if (first) chosen.add(first);
  for (const seed of seeds) {
    for (const blocks of conversations) {
      const at = blocks.includes(seed) ? blocks.indexOf(seed) : openAt(blocks, seed.from);
      takeTurns(blocks.slice(0, Math.max(at, 0)).reverse(), TURNS_BEFORE, take);
      takeTurns(blocks.slice(at + 1), TURNS_AFTER, take);
    }
  }
  return { chosen, complete: seeds.length === wanted.length };
}

/** The block in which the turn that was open at that time began. */
function openAt(blocks: Block[], time: number): number {
  const at = blocks.findIndex((block) => block.to >= time);
  return at < 0 ? blocks.length - 1 : at;
}

function takeTurns(blocks: Block[], count: number, take: (block: Block) => boolean): void {
  let turns = 0;
  for (const block of blocks) {
    if (turns >= count || !take(block)) return;
    turns += block.turns;
  }
}
