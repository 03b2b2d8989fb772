import MiniSearch from "minisearch";
import type { History } from "../history.ts";
import {
  CATEGORIES,
  type Category,
  DOC_SHIFT,
  FIELD_MASK,
  FIELD_SHIFT,
  FIELDS,
  type Field,
  MOST_OCCURRENCES,
  NONE,
} from "../store/layout.ts";
import { type Corpus, rarityOf } from "./corpus.ts";
import type { Query } from "./query.ts";

export interface Hit {
  doc: number;
  score: number;
  /** The terms found in it, and where. */
  found: { term: string; field: Field }[];
}

const FIELD_WEIGHTS: Record<Field, number> = { title: 2, body: 1, path: 1, added: 1, removed: 0.25 };
/** These mostly repeat the words of the commits that did the work. */
const CATEGORY_WEIGHTS: Partial<Record<Category, number>> = { merge: 0.5, bot: 0.7, formatting: 0.7 };
const BM25 = { k: 2, b: 0.75, d: 0 };

/** Ranks a corpus's docs for one query. */
export class Ranker {
  private readonly averages: number[];

  constructor(
    private readonly corpus: Corpus,
    private readonly query: Query,
  ) {
    this.averages = FIELDS.map((_, field) => {
      const sum = (at: number): number =>
        corpus.shards.reduce((total, { segment }) => total + (segment.totals[at] ?? 0), 0);
      return sum(field * 2) / sum(field * 2 + 1) || 1;
    });
  }

  /**
   * The docs that hold any term, likeliest first, a batch at a time. MiniSearch would take seconds to
   * load the postings of common words, so this rough measure decides which docs it gets to see.
   */
  *candidates(passing: Map<History, Uint8Array>, batch: number): Generator<number[]> {
    const { corpus } = this;
    const rough = new Float32Array(corpus.size);
    for (const [term, weight] of this.query.weights) {
      const weights = FIELDS.map((field) => FIELD_WEIGHTS[field] * weight * corpus.rarity(term));
      for (const [at, { segment, base }] of corpus.shards.entries()) {
        const lengths = FIELDS.map((field) => segment.docs[field]);
        addRough(rough.subarray(base), corpus.postings(term)[at] as Uint32Array, weights, lengths, this.averages);
      }
    }
    const byCategory = CATEGORIES.map((category) => CATEGORY_WEIGHTS[category] ?? 1);
    const found: number[] = [];
    for (const { history, segment, base } of corpus.shards) {
      const [{ about, carrier }, allowed, categories] = [
        segment.docs,
        passing.get(history),
        history.column("category"),
      ];
      for (let at = 0; at < about.length; at++) {
        const commit = about[at] ?? NONE;
        if (rough[base + at] === 0 || !allowed?.[commit] || !history.live[carrier[at] ?? NONE]) continue;
        rough[base + at] = (rough[base + at] ?? 0) * (byCategory[categories[commit] ?? 0] ?? 1);
        found.push(base + at);
      }
    }
    const sorted = new Float32Array(found.length);
    for (let at = 0; at < found.length; at++) sorted[at] = rough[found[at] ?? 0] ?? 0;
    sorted.sort();
    // Twice as many each time, as whoever asks again is passing over most.
    for (
      let [end, size, ceiling] = [found.length, batch, Number.POSITIVE_INFINITY];
      end > 0;
      [end, size] = [end - size, size * 2]
    ) {
      const floor = sorted[Math.max(end - size, 0)] ?? 0;
      const docs = found.filter((doc) => (rough[doc] ?? 0) >= floor && (rough[doc] ?? 0) < ceiling);
      yield docs.sort((a, b) => (rough[b] ?? 0) - (rough[a] ?? 0) || b - a);
      ceiling = floor;
    }
  }

  /** MiniSearch's ranking of these docs, loaded with the query's terms alone. Newer ones win a tie. */
  rank(docs: readonly number[]): Hit[] {
    const { corpus } = this;
    const { index, boosts } = this.postingsOf(docs);
    const lengthsOf = (doc: number): number[] => {
      const { segment, base } = corpus.shardOf(doc);
      return FIELDS.map((field) => segment.docs[field][doc - base] ?? 0);
    };
    const engine = MiniSearch.loadJS(
      {
        serializationVersion: 2,
        documentCount: corpus.size,
        nextId: corpus.size,
        documentIds: Object.fromEntries(docs.map((doc, at) => [at, doc])),
        fieldIds: Object.fromEntries(FIELDS.map((field, at) => [field, at])),
        fieldLength: Object.fromEntries(docs.map((doc, at) => [at, lengthsOf(doc)])),
        averageFieldLength: this.averages,
        storedFields: {},
        index,
      },
      { fields: [...FIELDS], tokenize: () => [...boosts.keys()], processTerm: (term) => term },
    );
    const results = engine.search("", { boost: FIELD_WEIGHTS, bm25: BM25, boostTerm: (key) => boosts.get(key) ?? 0 });
    const hits = results.map(({ id: doc, score, queryTerms }): Hit => {
      const { history, commit } = corpus.placeOf(doc);
      const found = queryTerms.map((key) => ({ term: key.slice(1), field: FIELDS[Number(key[0])] ?? "body" }));
      // MiniSearch multiplies by the number of terms found, which lets large commits win long queries.
      return { doc, found, score: (score / found.length) * (CATEGORY_WEIGHTS[history.categoryOf(commit)] ?? 1) };
    });
    return hits.sort((a, b) => b.score - a.score || b.doc - a.doc);
  }

  /** Each term once for each field, with the boost that turns its rarity among `docs` into its true one. */
  private postingsOf(docs: readonly number[]): {
    index: [string, Record<string, Record<string, number>>][];
    boosts: Map<string, number>;
  } {
    const { corpus } = this;
    const places = new Int32Array(corpus.size).fill(-1);
    for (const [at, doc] of docs.entries()) places[doc] = at;
    const index: [string, Record<string, Record<string, number>>][] = [];
    const boosts = new Map<string, number>();
    for (const [term, weight] of this.query.weights) {
      const byField = FIELDS.map((): Record<string, number> => ({}));
      for (const [at, { base }] of corpus.shards.entries())
        pick(corpus.postings(term)[at] as Uint32Array, places.subarray(base), byField);
      for (const [field, counts] of byField.entries()) {
        const loaded = Object.keys(counts).length;
        if (loaded === 0) continue;
        index.push([`${field}${term}`, { [field]: counts }]);
        boosts.set(`${field}${term}`, (weight * corpus.rarity(term)) / rarityOf(loaded, corpus.size));
      }
    }
    return { index, boosts };
  }
}

function addRough(
  rough: Float32Array,
  postings: Uint32Array,
  weights: number[],
  lengths: Uint32Array[],
  averages: number[],
): void {
  for (let at = 0; at < postings.length; at++) {
    const posting = postings[at] ?? 0;
    const doc = posting >>> DOC_SHIFT;
    const field = (posting >>> FIELD_SHIFT) & FIELD_MASK;
    const count = posting & MOST_OCCURRENCES;
    const share = count / (count + 1 + (lengths[field]?.[doc] ?? 0) / (averages[field] ?? 1));
    rough[doc] = (rough[doc] ?? 0) + (weights[field] ?? 0) * share;
  }
}

function pick(postings: Uint32Array, places: Int32Array, byField: Record<string, number>[]): void {
  for (let at = 0; at < postings.length; at++) {
    const posting = postings[at] ?? 0;
    const place = places[posting >>> DOC_SHIFT] ?? -1;
    const counts = place < 0 ? undefined : byField[(posting >>> FIELD_SHIFT) & FIELD_MASK];
    if (counts) counts[place] = posting & MOST_OCCURRENCES;
  }
}
