import { forgottenTest } from "../../record/store.ts";
import type { History } from "../history.ts";
import { DOC_SHIFT, type Doc, KINDS } from "../store/layout.ts";
import { isTelling, type Piece, piecesIn } from "../words/terms.ts";
import { candidates } from "./candidates.ts";
import type { Corpus } from "./corpus.ts";
import { applyFilters, type Filters } from "./filters.ts";
import type { Query } from "./query.ts";
import { type Hit, rank } from "./rank.ts";

/** What a search may return. */
export interface Scope {
  passing: Map<History, Uint8Array>;
  /** Whether a doc of a passing commit may be shown. */
  shows(history: History, doc: Doc): Promise<boolean>;
}

const SHORTLIST = 120;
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
  const lacking = termsLacking(corpus, query.phrases.flat().filter(isTelling));
  const phraseTests = query.phrases.map(phraseTest);
  const wanted = query.phrases.length > 0 ? Math.max(commits * 2, 30) : Math.max(commits * 3, SHORTLIST);
  const shortlist: number[] = [];
  const seen = new Set<string | number>();
  for (const batch of candidates(corpus, query, scope.passing, SHORTLIST, lacking)) {
    for (const doc of batch) {
      const { history, commit, read } = corpus.placeOf(doc);
      const { segment, base } = corpus.shardOf(doc);
      if (!phraseTests.every((holds) => holds(read()))) continue;
      if (segment.docs.kind[doc - base] === ENTRY && !(await scope.shows(history, read()))) continue;
      shortlist.push(doc);
      seen.add(corpus.keyOf({ history, commit }));
      if (shortlist.length >= wanted && seen.size >= commits * 2) return rank(corpus, query, shortlist);
    }
  }
  return rank(corpus, query, shortlist);
}

/** For each doc, nought if it holds all the pieces. */
function termsLacking(corpus: Corpus, pieces: readonly Piece[]): Uint16Array | undefined {
  const terms = [...new Set(pieces.map(({ term }) => term))];
  if (terms.length === 0) return undefined;
  const lacking = new Uint16Array(corpus.size).fill(terms.length);
  for (const [count, term] of terms.entries()) {
    for (const [at, { base }] of corpus.shards.entries()) {
      countDown(lacking.subarray(base), corpus.postings(term)[at] as Uint32Array, terms.length - count);
    }
  }
  return lacking;
}

function countDown(lacking: Uint16Array, postings: Uint32Array, from: number): void {
  for (let at = 0; at < postings.length; at++) {
    const doc = (postings[at] as number) >>> DOC_SHIFT;
    if (lacking[doc] === from) lacking[doc] = from - 1;
  }
}

/** Stemming whole texts is slow, so in plain English only those that seem to hold the phrase are stemmed. */
function phraseTest(phrase: readonly Piece[]): (doc: Doc) => boolean {
  const spelt = (pieces: readonly Piece[]): string => ` ${pieces.map(({ term }) => term).join(" ")} `;
  const wanted = spelt(phrase);
  const isPlain = /^[a-z0-9 ]+$/.test(wanted);
  // A stem may end in letters that its words do not have.
  const starts = phrase.map(({ term }) => term.slice(0, Math.max(term.length - 2, 1)));
  const likely = isPlain ? new RegExp(starts.join("[a-z0-9]{0,24}?[\\W_]*"), "i") : undefined;
  const holds = (text: string): boolean => {
    const mayHold = !likely || /[\u00c0-\u036f\ufb00-\uff5e]/.test(text) || likely.test(text);
    return mayHold && spelt(piecesIn(text)).includes(wanted);
  };
  return ({ title, text }): boolean => holds(title) || holds(text);
}
