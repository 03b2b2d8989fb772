import type { Provider, SessionEvent, Sink, Source } from "../../../providers/provider.ts";
import { BLOCK_WEIGHT, type Block, type BlockContent, MOST_WEIGHT, opens, weightOf } from "./blocks.ts";
import { SessionCache } from "./cache.ts";
import { ANY_FILE, cluesIn, editCluesIn } from "./relevance.ts";

/** A source is quicker to read again than to cache below the first size, and on first sight below the last. */
const NEVER_KEPT_BYTES = 1 << 17;
const SOON_KEPT_BYTES = 2 << 20;
const ALWAYS_KEPT_BYTES = 16 << 20;
/** Far less than would have to leave memory. */
const LIGHT_BYTES = 8 << 20;

export interface Reading {
  cache: SessionCache;
  /** When false, only what is known of each block is kept, never its events. */
  cachesWords: boolean;
  deadline: number;
  matters(block: Pick<Block, "clues">): boolean;
}

/** What the cache holds for a source, beside the blocks' contents. */
interface Summary {
  /** Empty when reading stopped early. */
  version: string;
  /** Present when the contents of all blocks are in the cache, so that reading can go on from there. */
  resume?: { cursor: unknown };
  blocks: Block[];
}

/** One source as blocks of events, read from the agent's file only as far as the cache lacks them. */
export class CachedSource implements Sink {
  blocks: Block[] = [];
  /** The deadline passed before the end was reached. */
  stopped = false;
  private readonly key: string;
  private readonly summary: Summary | undefined;
  private readonly inMemory = new Map<Block, BlockContent>();
  private filling: BlockContent = { opening: [], events: [] };
  private weight = 0;
  private keep: boolean;
  private wasRead = false;
  /** It is seen for the first time and fits in memory, so its clues can wait until all is read. */
  private readonly isLight: boolean;

  constructor(
    private readonly provider: Provider,
    private readonly source: Source,
    private readonly reading: Reading,
  ) {
    this.key = SessionCache.keyOf(source);
    this.summary = reading.cache.read<Summary>(this.key);
    this.keep = (source.size ?? 0) > (this.summary ? NEVER_KEPT_BYTES : ALWAYS_KEPT_BYTES);
    this.isLight = source.size !== undefined && source.size <= LIGHT_BYTES && !this.summary;
  }

  /** Brings `blocks` up to date. */
  async refresh(): Promise<void> {
    const { summary } = this;
    if (summary && (summary.resume || summary.version === this.source.version)) this.blocks = summary.blocks;
    if (summary?.version === this.source.version) return;
    const resumed = summary?.resume && this.reopenLastBlock();
    if (!resumed) this.restart();
    await this.read(resumed ? summary.resume?.cursor : undefined);
  }

  /** Reads the source again if the cache lacks a chosen block. `blocks` is then new. */
  async recover(chosen: Set<Block>): Promise<void> {
    const lost = this.blocks.filter((block) => chosen.has(block) && !this.contentOf(block));
    if (!lost.some((block) => block.name || !this.wasRead)) return;
    this.restart();
    await this.read(undefined);
  }

  /** The events of the chosen blocks that are at hand. */
  events(chosen: Set<Block>): SessionEvent[] {
    let open: string | undefined;
    return this.blocks.flatMap((block) => {
      const content = chosen.has(block) ? this.contentOf(block) : undefined;
      if (!content) return [];
      const continues = JSON.stringify(content.opening[0]) === open;
      open = JSON.stringify(openingAfter(content)[0]);
      return continues ? content.events : [...content.opening, ...content.events];
    });
  }

  add(event: SessionEvent): void {
    this.filling.events.push(event);
    this.weight += weightOf(event);
    if (this.weight >= BLOCK_WEIGHT) this.closeBlock();
  }

  restart(): void {
    for (const block of this.blocks) if (block.name) this.reading.cache.remove(block.name);
    this.blocks = [];
    this.inMemory.clear();
    this.filling = { opening: [], events: [] };
    this.weight = 0;
  }

  shouldStop(): boolean {
    this.stopped ||= Date.now() > this.reading.deadline;
    return this.stopped;
  }

  private async read(from: unknown): Promise<void> {
    const cursor = await this.provider.read(this.source, from, this);
    this.wasRead = true;
    if (this.filling.events.length > 0) this.closeBlock();
    this.keep ||= this.stopped;
    if (this.isLight) this.narrowClues();
    for (const [block, content] of this.inMemory) this.store(block, content);
    const resume =
      this.keep && this.reading.cachesWords && this.blocks.every((block) => block.name) ? { cursor } : undefined;
    const summary: Summary = { version: this.stopped ? "" : this.source.version, resume, blocks: this.blocks };
    // A source that bears on this commit is likely to have grown by the next, when its summary would be no use.
    const worthwhile = this.blocks.some(this.reading.matters) ? SOON_KEPT_BYTES : NEVER_KEPT_BYTES;
    const isNews =
      (this.source.size ?? Number.POSITIVE_INFINITY) > worthwhile && this.summary?.version !== summary.version;
    if (this.stopped || resume || isNews) this.reading.cache.write(this.key, summary);
  }

  /** A light source that edits a staged file is loaded whatever else it did. Any other needs its true clues. */
  private narrowClues(): void {
    const edits = ({ events }: BlockContent): boolean => this.reading.matters({ clues: editCluesIn(events) });
    if (!this.keep && [...this.inMemory.values()].some(edits)) return;
    for (const [block, { events }] of this.inMemory) block.clues = cluesIn(events);
  }

  /** New events join the last block, so that many small commits do not make many small files. */
  private reopenLastBlock(): boolean {
    const last = this.blocks.at(-1);
    const content = last && this.contentOf(last);
    if (!last || !content) return !last;
    this.blocks.pop();
    this.inMemory.delete(last);
    if (last.name) this.reading.cache.remove(last.name);
    this.filling = content;
    this.weight = last.weight;
    return true;
  }

  private closeBlock(): void {
    const content = this.filling;
    const times = [...content.opening, ...content.events].flatMap((event) => ("time" in event && event.time) || []);
    const block: Block = {
      weight: this.weight,
      from: times[0] ?? 0,
      to: times.at(-1) ?? 0,
      turns: content.events.filter((event) => event.kind === "turn").length,
      clues: this.isLight ? [ANY_FILE] : cluesIn(content.events),
    };
    this.blocks.push(block);
    this.inMemory.set(block, content);
    this.filling = { opening: openingAfter(content), events: [] };
    this.weight = 0;
    this.limitMemory();
  }

  /** Moves blocks to the cache. Without one, gives up the oldest: first those that do not matter. */
  private limitMemory(): void {
    let held = [...this.inMemory.keys()].reduce((sum, block) => sum + block.weight, 0);
    this.keep ||= held > MOST_WEIGHT;
    for (const [block, content] of this.inMemory) {
      const isLast = block === this.blocks.at(-1);
      if (isLast || !this.store(block, content)) continue;
      this.inMemory.delete(block);
      held -= block.weight;
    }
    if (held <= MOST_WEIGHT) return;
    const older = [...this.inMemory.keys()].slice(1, -1);
    for (const block of [...older.filter((candidate) => !this.reading.matters(candidate)), ...older]) {
      if (held > MOST_WEIGHT && this.inMemory.delete(block)) held -= block.weight;
    }
  }

  private store(block: Block, content: BlockContent): boolean {
    if (block.name || !this.keep || !this.reading.cachesWords) return Boolean(block.name);
    // Unique, since two commits may be reading the same session.
    const name = `${this.key}-${Math.random().toString(36).slice(2)}`;
    if (this.reading.cache.write(name, content)) block.name = name;
    return Boolean(block.name);
  }

  private contentOf(block: Block): BlockContent | undefined {
    const content =
      this.inMemory.get(block) ?? (block.name ? this.reading.cache.read<BlockContent>(block.name) : undefined);
    if (content) this.inMemory.set(block, content);
    return content;
  }
}

function openingAfter({ opening, events }: BlockContent): SessionEvent[] {
  const at = events.findLastIndex(opens);
  const sinceOpening = at < 0 ? [...opening, ...events] : events.slice(at);
  return sinceOpening.filter((event) => opens(event) || event.kind === "detail");
}
