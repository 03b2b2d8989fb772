import { oneLine } from "../../support/text.ts";
import { isTelling, joinedTerm, piecesIn, TOKEN } from "../words/terms.ts";

export interface Excerpt {
  text: string;
  /** Where the query's words are in it: the first UTF-16 unit, and one past the last. */
  highlights: [start: number, end: number][];
}

interface Match {
  start: number;
  end: number;
  terms: string[];
}

/** The stretch of `text`, of about `length` characters, in which the weightiest terms come together. */
export function excerptOf(text: string, weights: ReadonlyMap<string, number>, length: number): Excerpt {
  const line = oneLine(text);
  const matches = matchesIn(line, weights);
  let [best, bestWeight] = [0, 0];
  for (const [at, first] of matches.entries()) {
    const start = openingBefore(line, first.start, length / 2);
    const terms = new Set<string>();
    for (let next = at; (matches[next]?.end ?? Number.POSITIVE_INFINITY) <= start + length; next++) {
      for (const term of matches[next]?.terms ?? []) terms.add(term);
    }
    const weight = [...terms].reduce((sum, term) => sum + (weights.get(term) ?? 0), 0);
    if (weight > bestWeight) [best, bestWeight] = [start, weight];
  }
  const start = line.length <= length ? 0 : best;
  const end = closingBefore(line, start + length, length / 3);
  const opens = start === 0 || /[.!?:。] ?$/.test(line.slice(0, start)) ? "" : "…";
  const closes = end === line.length || /[.!?。]/.test(line[end - 1] ?? "") ? "" : "…";
  return highlighted(opens + line.slice(start, end) + closes, weights);
}

export function highlighted(text: string, weights: ReadonlyMap<string, number>): Excerpt {
  return { text, highlights: matchesIn(text, weights).map(({ start, end }) => [start, end]) };
}

function matchesIn(line: string, weights: ReadonlyMap<string, number>): Match[] {
  const unspaced = [...weights.keys()].filter((term) => term.charCodeAt(0) >= 0x2e80 || /^[\u0e00-\u0e7f]/.test(term));
  const matches: Match[] = [];
  for (const { 0: token, index } of line.matchAll(TOKEN)) {
    const pieces = piecesIn(token);
    const own = [...pieces.filter(isTelling).map(({ term }) => term), joinedTerm(pieces) ?? ""];
    const terms = own.filter((term) => weights.has(term) && !unspaced.includes(term));
    if (terms.length > 0) matches.push({ start: index, end: index + token.length, terms });
    // In text without spaces a token is a whole clause.
    for (let at = 0; terms.length === 0 && unspaced.length > 0 && at < token.length; at++) {
      const [term, last] = [unspaced.find((it) => token.startsWith(it, at)), matches.at(-1)];
      if (term && last && last.end >= index + at)
        Object.assign(last, { end: index + at + term.length, terms: [...last.terms, term] });
      else if (term) matches.push({ start: index + at, end: index + at + term.length, terms: [term] });
    }
  }
  return matches;
}

/** The start of the sentence at `at`, or of a word if that is further back than `most`. */
function openingBefore(line: string, at: number, most: number): number {
  const from = Math.max(0, Math.floor(at - most));
  const before = line.slice(from, at);
  const sentence = /^.*(?:[.!?] |。)/.exec(before)?.[0].length;
  return whole(line, sentence !== undefined || from === 0 ? from + (sentence ?? 0) : from + before.indexOf(" ") + 1);
}

function closingBefore(line: string, at: number, most: number): number {
  if (at >= line.length) return line.length;
  const from = Math.floor(at - most);
  const tail = line.slice(from, at + 1);
  return whole(line, from + (/^.*(?:[.!?](?= )|。)/.exec(tail) ?? /^.*(?= )/.exec(tail) ?? [tail])[0].length);
}

/** Not between the halves of a character. */
function whole(line: string, at: number): number {
  return /[\udc00-\udfff]/.test(line[at] ?? "") ? at - 1 : at;
}
