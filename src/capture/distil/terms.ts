import { posix } from "node:path";

/** What a text is about: the files, code names and ordinary words in it. */
export interface Terms {
  files: string[];
  names: Set<string>;
  stems: Set<string>;
}

const FILE_NAME =
  /(?<![\w.-])[\w.-]*\w\.(?:[a-z]{1,4}|swift|scala|svelte|gradle|proto)\b(?![.(]\w)|\b(?:README|Makefile|Dockerfile|CHANGELOG)\b/g;
const CODE_NAME = /\b[A-Za-z_]\w*(?:[a-z\d][A-Z]|[A-Z]{2}[a-z]|[A-Za-z\d]_[A-Za-z])\w*|(?<![\w-])--[a-z][\w-]+/g;
const CODE_SPAN = /`([\w.]{4,60})(?:\([^`]*)?`/g;
const WORD = /[A-Z]?[a-z]{3,}|[A-Z]{3,}(?![a-z])|\b[a-z]\d+\b|[\u00c0-\u1fff]{4,}|[\u3040-\ud7ff]{2}/g;
const STOP_WORDS = new Set(
  (
    "the and for with that this from not are was were has have had but can will would should now also into when then " +
    "than its all any one two out only just let need new use used uses using add added make made get set file files " +
    "code change changes changed update updated fix fixed nil err error return func function string true false const " +
    "var int there they them what which does don doesn been being more some same other each both here you your our"
  ).split(" "),
);

const knownStems = new Map<string, string>();

export function termsOf(text: string): Terms {
  return { files: text.match(FILE_NAME) ?? [], names: new Set(text.match(CODE_NAME)), stems: new Set(stemsOf(text)) };
}

/** What a file is called in prose. "README" needs no ending. */
export function namesOf(path: string): string[] {
  const name = posix.basename(path);
  return [name, name.replace(/\.md$/, "")];
}

/** The words that carry meaning, without their endings. A code name gives the words that it is made of. */
export function stemsOf(text: string): string[] {
  const stems: string[] = [];
  for (const word of text.match(WORD) ?? []) {
    let stem = knownStems.get(word);
    if (stem === undefined) {
      const lower = word.toLowerCase();
      stem = STOP_WORDS.has(lower) ? "" : lower.replace(/(?:ing|ed|es|e|s)$/, "").slice(0, 6);
      if (knownStems.size > 50_000) knownStems.clear();
      knownStems.set(word, stem);
    }
    if (stem !== "") stems.push(stem);
  }
  return stems;
}

/** The same for prose, where a code span also marks a name. */
export function termsOfProse(text: string): Terms {
  const terms = termsOf(text);
  for (const [, span = ""] of text.includes("`") ? text.matchAll(CODE_SPAN) : []) {
    const name = span.slice(span.lastIndexOf(".") + 1);
    if (/^[A-Za-z_]\w{3}/.test(name) && !terms.files.includes(span)) terms.names.add(name);
  }
  return terms;
}

/** "Update the test file", "Fix the one in `a/b.go`": without the file's name, nothing is left. */
export function onlyPoints(text: string): boolean {
  const { names, stems } = termsOf(text.replace(/\S*\w\.[a-z]{1,4}\b\S*/g, ""));
  return names.size === 0 && stems.size < 2 && !text.includes("--") && !/[^\0-\u024f\u2000-\u22ff]/.test(text);
}

/** From 0 to 1: how much of `part` is also in `whole`. A few words in common count for little. */
export function overlap(part: Terms, whole: Terms): number {
  return sharedStems(part, whole) / (part.stems.size + 2);
}

export function sharedStems(a: Terms, b: Terms): number {
  let shared = 0;
  for (const stem of a.stems) if (b.stems.has(stem)) shared++;
  return shared;
}
