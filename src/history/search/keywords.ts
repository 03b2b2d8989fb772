import { forgottenTest } from "../../record/store.ts";
import type { History } from "../history.ts";
import { DOC_SHIFT, type Doc, KINDS } from "../store/layout.ts";
import { isTelling, type Piece, piecesIn } from "../words/terms.ts";
import { candidates } from "./candidates.ts";
import type { Corpus } from "./corpus.ts";
import { applyFilters, type Filters } from "./filters.ts";
import type { Query } from "./query.ts";
import { type Hit, Ranker } from "./rank.ts";

/** What a search may return. */
export interface Scope {
  passing: Map<History, Uint8Array>;
  /** Whether a doc of a passing commit may be shown. */
  shows(history: History, doc: Doc): Promise<boolean>;
}

const SHORTLIST = 200;
const ENTRY = KINDS.indexOf("entry");

/** Forgotten entries stay in history, and so in the index, but are never shown. */
export async function scopeOf(histories: readonly History[], filters: Filters): Promise<Scope> {
  const passing = new Map<History, Uint8Array>();
  const names = new Map<History, Set<string> | undefined>();
  for (const history of histories) {
    const { commits, files } = await applyFilters(history, filters);
    passing.set(history, commits);
    names.set(history, files);
  }
  const tests = new Map<History, Promise<(id: string) => boolean>>();
  return {
    passing,
    async shows(history: History, { kind, id = "", path = "" }: Doc): Promise<boolean> {
      if (kind !== "entry") return true;
      if (names.get(history)?.has(path) === false) return false;
      const test = tests.get(history) ?? forgottenTest(history.repo);
      tests.set(history, test);
      return !(await test)(id);
    },
  };
}

/** The best docs of at least `commits` commits, if so many match. With phrases, only docs that hold them all. */
export async function keywordHits(corpus: Corpus, query: Query, scope: Scope, commits: number): Promise<Hit[]> {
  const ranker = new Ranker(corpus, query);
  const mayHoldPhrases = holdingAll(corpus, query.phrases.flat().filter(isTelling));
  const wanted = query.phrases.length > 0 ? Math.max(commits * 3, 50) : Math.max(commits * 3, SHORTLIST);
  const shortlist: number[] = [];
  const seen = new Set<string>();
  for (const batch of candidates(corpus, query, scope.passing, SHORTLIST)) {
    for (const doc of batch) {
      if (!mayHoldPhrases(doc)) continue;
      const { history, commit, read } = corpus.placeOf(doc);
      const { segment, base } = corpus.shardOf(doc);
      if (query.phrases.length > 0 && !holdsPhrases(read(), query.phrases)) continue;
      if (segment.docs.kind[doc - base] === ENTRY && !(await scope.shows(history, read()))) continue;
      shortlist.push(doc);
      seen.add(`${corpus.histories.indexOf(history)} ${commit}`);
      if (shortlist.length >= wanted && seen.size >= commits * 2) return ranker.rank(shortlist);
    }
  }
  return ranker.rank(shortlist);
}

function holdingAll(corpus: Corpus, pieces: readonly Piece[]): (doc: number) => boolean {
  const terms = [...new Set(pieces.map(({ term }) => term))];
  const held = new Uint16Array(terms.length > 0 ? corpus.size : 0);
  for (const [count, term] of terms.entries()) {
    for (const [at, { base }] of corpus.shards.entries()) {
      for (const posting of corpus.postings(term)[at] ?? []) {
        if (held[base + (posting >>> DOC_SHIFT)] === count) held[base + (posting >>> DOC_SHIFT)] = count + 1;
      }
    }
  }
  return (doc) => terms.length === 0 || held[doc] === terms.length;
}

function holdsPhrases({ title, text }: Doc, phrases: readonly Piece[][]): boolean {
  const spelt = (pieces: readonly Piece[]): string => ` ${pieces.map(({ term }) => term).join(" ")} `;
  const words = spelt(piecesIn(title)) + spelt(piecesIn(text));
  return phrases.every((phrase) => words.includes(spelt(phrase)));
}
