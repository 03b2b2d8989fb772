import type { History } from "../history.ts";
import { type Doc, FIELDS } from "../store/layout.ts";
import type { Segment, TermPostings } from "../store/segment.ts";

/** A segment among those of several repositories. Its docs are numbered from `base`. */
export interface Shard {
  history: History;
  segment: Segment;
  base: number;
}

/** A doc, and the commit that it is about. */
export interface Place {
  history: History;
  commit: number;
  read(): Doc;
}

/** The docs of some histories under one numbering, so that their scores can be compared. */
export class Corpus {
  readonly shards: Shard[] = [];
  readonly size: number = 0;
  private readonly loaded = new Map<string, TermPostings[]>();

  constructor(readonly histories: readonly History[]) {
    for (const history of histories) {
      for (const segment of history.segments) {
        this.shards.push({ history, segment, base: this.size });
        this.size += segment.docs.kind.length;
      }
    }
  }

  /** A term's postings in each shard. */
  postings(term: string): Uint32Array[] {
    return this.load(term).map(({ postings }) => postings);
  }

  /** How many docs hold a term. */
  frequency(term: string): number {
    return this.load(term).reduce((sum, { docs }) => sum + docs, 0);
  }

  /** BM25's measure of how much finding a term says. */
  rarity(term: string): number {
    return rarityOf(this.frequency(term), this.size);
  }

  /** For each field, among the docs that have it. */
  averageLengths(): number[] {
    const sum = (at: number): number =>
      this.shards.reduce((total, { segment }) => total + (segment.totals[at] ?? 0), 0);
    return FIELDS.map((_, field) => sum(field * 2) / sum(field * 2 + 1) || 1);
  }

  /** The same for a commit in every history that has it. */
  keyOf({ history, commit }: Pick<Place, "history" | "commit">): string | number {
    return this.histories.length > 1 ? history.hashOf(commit) : commit;
  }

  shardOf(doc: number): Shard {
    const shard = this.shards.findLast(({ base }) => base <= doc);
    if (!shard) throw new RangeError(`no doc ${doc} is indexed`);
    return shard;
  }

  placeOf(doc: number): Place {
    const { history, segment, base } = this.shardOf(doc);
    return { history, commit: segment.docs.about[doc - base] ?? 0, read: (): Doc => segment.doc(doc - base) };
  }

  private load(term: string): TermPostings[] {
    const loaded = this.loaded.get(term) ?? this.shards.map(({ segment }) => segment.postings(term));
    this.loaded.set(term, loaded);
    return loaded;
  }
}

export function rarityOf(frequency: number, docs: number): number {
  return Math.log(1 + (docs - frequency + 0.5) / (frequency + 0.5));
}
