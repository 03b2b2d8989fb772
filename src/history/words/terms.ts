import { stemmer } from "stemmer";
import { COMMON_WORDS } from "./common.ts";

/** A word or an identifier. It is cheap and takes in too much outside ASCII; `PIECE` has the last word. */
export const TOKEN = /[\w\u00aa-\u1fff\u2e80-\uffff]+(?:-[\w\u00aa-\u1fff]+)*/g;
const UNSPACED = "\\p{scx=Han}\\p{scx=Hiragana}\\p{scx=Katakana}\\p{scx=Hangul}\\p{scx=Thai}";
const ASCII_PIECE = /[A-Z]+s?(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g;
const LONGEST_TOKEN = 64;
const HEX = /^(?=.*\d)[0-9a-f]{7,}$/;
const MOST_REMEMBERED = 20_000;

const piecesByToken = new Map<string, Piece[]>();
let patterns: { piece: RegExp; unspaced: RegExp } | undefined;

/** One word of a token, and the term that stands for it and its other forms. */
export interface Piece {
  word: string;
  term: string;
}

/** The words in a token, which is split at changes of case and at `_` and `-`. Chinese and the like become pairs. */
export function piecesOf(token: string, withSingles: boolean = false): Piece[] {
  if (HEX.test(token)) return token.length > LONGEST_TOKEN ? [] : [{ word: token, term: token }];
  if (/^[\w-]+$/.test(token)) return token.length > LONGEST_TOKEN ? [] : (token.match(ASCII_PIECE) ?? []).map(asPiece);
  // Compiling these takes longer than a search of English text.
  patterns ??= {
    piece: new RegExp(`(?:(?=[\\p{L}\\p{M}])[${UNSPACED}])+|(?:(?![${UNSPACED}])[\\p{L}\\p{M}\\p{N}])+`, "gu"),
    unspaced: new RegExp(`^[${UNSPACED}]`, "u"),
  };
  const { piece, unspaced } = patterns;
  const folded = token
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC");
  return (folded.match(piece) ?? []).flatMap((run) => {
    if (unspaced.test(run)) return pairsOf([...run], withSingles).map((pair) => ({ word: pair, term: pair }));
    if (/^\w+$/.test(run)) return piecesOf(run);
    return run.length > LONGEST_TOKEN ? [] : run.split(/(?<=\p{Ll})(?=\p{Lu})/u).map(asPiece);
  });
}

export function isTelling({ word }: Piece): boolean {
  return !COMMON_WORDS.has(word) && !/^\w$/.test(word);
}

/** The term of words written as one, so that `retryCount`, `retry_count` and "retry count" meet. */
export function joinedTerm(pieces: readonly Piece[]): string | undefined {
  const joined = pieces.map(({ word }) => word).join("");
  return pieces.length > 1 && /^[a-z][a-z0-9]+$/.test(joined) ? stemmer(joined) : undefined;
}

/** Every word of a text in order, the common ones too. */
export function piecesIn(text: string): Piece[] {
  if (piecesByToken.size > MOST_REMEMBERED) piecesByToken.clear();
  return (text.match(TOKEN) ?? []).flatMap((token) => {
    const pieces = piecesByToken.get(token) ?? piecesOf(token);
    piecesByToken.set(token, pieces);
    return pieces;
  });
}

/** The terms under which a token is stored. */
export function termsOf(pieces: readonly Piece[]): string[] {
  const joined = joinedTerm(pieces);
  return [...pieces.filter(isTelling).map(({ term }) => term), ...(joined ? [joined] : [])];
}

function asPiece(written: string): Piece {
  const word = written.toLowerCase();
  return { word, term: /^[a-z]+$/.test(word) ? stemmer(word) : word };
}

function pairsOf(characters: string[], withSingles: boolean): string[] {
  const pairs = characters.slice(1).map((character, at) => characters[at] + character);
  return withSingles || pairs.length === 0 ? [...pairs, ...characters] : pairs;
}
