/** What formatters add, drop or swap. A file in a legacy encoding also loses all that is not ASCII. */
const LAYOUT = /[\s,;'"`()\\]+/g;
const LAYOUT_AND_NON_ASCII = /[\s,;'"`()\\\u0080-\uffff]+/g;
const WORD = /[\w\u00c0-\u1fff\u3040-\ud7ff]+/g;

/** Words that every program is full of. A line of these alone could be anyone's. */
const COMMON_WORDS = new Set(
  (
    "if else elif end fi done do then esac return break continue pass try catch except finally default case " +
    "nil null none undefined true false err error e ok self this super div span ul li p import const var let " +
    "func function def async await new throw raise endif begin use strict"
  ).split(" "),
);
const IMPORT = /^\s*(import|from|use|using|package|#include|require)\b/;

export type KeyOf = (line: string) => string;

/** How lines of one file are compared: two lines with the same key differ only in layout. */
export function keyFunction(fileLines: readonly string[]): KeyOf {
  const dropped = fileLines.some((line) => line.includes("\uFFFD")) ? LAYOUT_AND_NON_ASCII : LAYOUT;
  // Both versions of a file have nearly the same lines.
  const keys = new Map<string, string>();
  return (line) => {
    const known = keys.get(line);
    if (known !== undefined) return known;
    const key = line.replace(dropped, "");
    keys.set(line, key);
    return key;
  };
}

export function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

/** How much a line says about who wrote it, in letters. Zero for a trivial line such as `}` or `return nil`. */
export function weightOf(line: string): number {
  let letters = 0;
  for (const word of wordsOf(line)) if (!COMMON_WORDS.has(word.toLowerCase())) letters += word.length;
  if (letters < 2) return 0;
  return IMPORT.test(line) ? Math.ceil(letters / 3) : letters;
}

export function splitLines(text: string): string[] {
  return text === "" ? [] : text.replaceAll("\r\n", "\n").split("\n");
}

export function countEach(items: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** A text prepared for comparison, line by line and as a whole. */
export class KeyedText {
  readonly keys: string[];
  readonly counts: Map<string, number>;
  /** All keys run together, where a line is found however a formatter wrapped it. */
  readonly flat: string;

  constructor(
    readonly lines: readonly string[],
    keyOf: KeyOf,
  ) {
    this.keys = lines.map(keyOf);
    this.counts = countEach(this.keys);
    this.flat = this.keys.join("");
  }

  count(key: string): number {
    return this.counts.get(key) ?? 0;
  }

  holds(key: string): boolean {
    return this.counts.has(key) || this.flat.includes(key);
  }
}
