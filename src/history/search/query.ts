import { likelyMeant } from "../words/spelling.ts";
import { isTelling, joinedTerm, type Piece, piecesIn, piecesOf, TOKEN } from "../words/terms.ts";
import type { Corpus } from "./corpus.ts";

export interface Query {
  /** Each telling word once, with the terms that count as finding it. */
  words: QueryWord[];
  /** How much each term counts. */
  weights: Map<string, number>;
  /** The words of each quoted phrase. */
  phrases: Piece[][];
}

export interface QueryWord {
  word: string;
  terms: string[];
  /** What it was taken for, when history has no such word. */
  meant?: string;
}

const MOST_WORDS = 200;
const MOST_MENDED = 8;
const MENDED_WEIGHT = 0.7;

export function parseQuery(text: string, corpus: Corpus): Query {
  const tokens = (text.match(TOKEN) ?? []).slice(0, MOST_WORDS).map((token) => piecesOf(token));
  const pieces = tokens.flat().slice(0, MOST_WORDS * 2);
  const weights = new Map<string, number>();
  const words = new Map<string, QueryWord>();
  let mended = 0;
  for (const { word, term } of pieces.filter(isTelling)) {
    if (words.has(term)) continue;
    const meant = corpus.frequency(term) === 0 && mended++ < MOST_MENDED ? mend(word, corpus) : undefined;
    words.set(term, { word, terms: [meant?.term ?? term], meant: meant?.word });
    weights.set(meant?.term ?? term, weights.get(meant?.term ?? term) ?? (meant ? MENDED_WEIGHT : 1));
  }
  const neighbours = pieces.slice(1).map((piece, at) => [pieces[at] ?? piece, piece]);
  for (const group of [...tokens, ...neighbours.filter((pair) => pair.every(isTelling))]) {
    const joined = joinedTerm(group);
    if (!joined || corpus.frequency(joined) === 0) continue;
    weights.set(joined, weights.get(joined) ?? 1);
    for (const { term } of group) words.get(term)?.terms.push(joined);
  }
  const phrases = [...text.matchAll(/["“]([^"“”]+)["”]/g)].map(([, phrase = ""]) => piecesIn(phrase));
  return { words: [...words.values()], weights, phrases: phrases.filter((phrase) => phrase.length > 1) };
}

/** The commonest of the words that it may be a typo of. */
function mend(word: string, corpus: Corpus): Piece | undefined {
  const segments = corpus.histories.flatMap((history) => history.segments);
  const near = likelyMeant(word, (length) => segments.map((segment) => segment.wordsOfLength(length)));
  const pieces = near.flatMap((known) => piecesOf(known)).filter(({ term }) => corpus.frequency(term) > 0);
  return pieces.sort((a, b) => corpus.frequency(b.term) - corpus.frequency(a.term))[0];
}
