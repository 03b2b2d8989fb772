import MiniSearch from "minisearch";
import { DOC_SHIFT, FIELD_MASK, FIELD_SHIFT, FIELDS, type Field, MOST_OCCURRENCES } from "../store/layout.ts";
import { type Corpus, rarityOf } from "./corpus.ts";
import type { Query } from "./query.ts";
import { CATEGORY_WEIGHTS, FIELD_WEIGHTS } from "./weights.ts";

export interface Hit {
  doc: number;
  score: number;
  /** The terms found in it, and where. */
  found: { term: string; field: Field }[];
}

const BM25 = { k: 2, b: 0.75, d: 0 };

/** MiniSearch's ranking of these docs, loaded with the query's terms alone. In a tie the first repository wins, then the newer doc. */
export function rank(corpus: Corpus, query: Query, docs: readonly number[]): Hit[] {
  const { index, boosts } = postingsOf(corpus, query, docs);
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
      averageFieldLength: corpus.averageLengths(),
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
  const order = ({ doc }: Hit): number => corpus.histories.indexOf(corpus.shardOf(doc).history);
  return hits.sort((a, b) => b.score - a.score || order(a) - order(b) || b.doc - a.doc);
}

/** Each term once for each field, with the boost that turns its rarity among `docs` into its true one. */
function postingsOf(
  corpus: Corpus,
  query: Query,
  docs: readonly number[],
): {
  index: [string, Record<string, Record<string, number>>][];
  boosts: Map<string, number>;
} {
  const places = new Int32Array(corpus.size).fill(-1);
  for (const [at, doc] of docs.entries()) places[doc] = at;
  const index: [string, Record<string, Record<string, number>>][] = [];
  const boosts = new Map<string, number>();
  for (const [term, weight] of query.weights) {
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

function pick(postings: Uint32Array, places: Int32Array, byField: Record<string, number>[]): void {
  for (let at = 0; at < postings.length; at++) {
    const posting = postings[at] ?? 0;
    const place = places[posting >>> DOC_SHIFT] ?? -1;
    const counts = place < 0 ? undefined : byField[(posting >>> FIELD_SHIFT) & FIELD_MASK];
    if (counts) counts[place] = posting & MOST_OCCURRENCES;
  }
}
