import { posix } from "node:path";
import type { Attribution } from "../match/attribute.ts";
import { statesChange } from "./cues.ts";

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
const WORD = /[A-Z]?[a-z]{3,}|[A-Z]{3,}(?![a-z])|[\u00c0-\u1fff]{4,}|[\u3040-\ud7ff]{2}/g;
const DEFINITION =
  /^(?:export |pub |async |default |public |private |static )*(?:func|function|def|fn|class|type|interface|struct|impl|const)\b/;
const STOP_WORDS = new Set(
  (
    "the and for with that this from not are was were has have had but can will would should now also into when then " +
    "than its all any one two out only just let need new use used uses using add added make made get set file files " +
    "code change changes changed update updated fix fixed nil err error return func function string true false const " +
    "var int there they them what which does don doesn been being more some same other each both here you your our"
  ).split(" "),
);
/** Enough to know what a change is about; a whole new file would match every sentence. */
const MOST_LINES = 400;
const MOST_FILE_LINES = 5000;
const LINES_TO_DEFINITION = 200;

export function termsOf(text: string): Terms {
  const stems = new Set<string>();
  for (const word of text.match(WORD) ?? []) {
    const lower = word.toLowerCase();
    if (!STOP_WORDS.has(lower)) stems.add(lower.replace(/(?:ing|ed|es|e|s)$/, "").slice(0, 6));
  }
  return { files: text.match(FILE_NAME) ?? [], names: new Set(text.match(CODE_NAME)), stems };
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

export function isTestFile(path: string): boolean {
  return /(^|[/_.-])(tests?|specs?)[/_.-]/i.test(path);
}

/** From 0 to 1: how much of `part` is also in `whole`. A few words in common count for little. */
export function overlap(part: Terms, whole: Terms): number {
  let shared = 0;
  for (const stem of part.stems) if (whole.stems.has(stem)) shared++;
  return shared / (part.stems.size + 2);
}

/** How closely a sentence bears on one turn's change to one file. */
export interface Bearing {
  namesFile: boolean;
  /** It names other files of the session, and not this one. */
  namesOthers: boolean;
  /** Code names that the change holds too, and those that it does not. */
  sharedNames: number;
  foreignNames: number;
  /** It is about code, and none of that code is anywhere in this file. */
  isElsewhere(): boolean;
  /** From 0 to 1: the share of its words that the change holds too. */
  sharedWords: number;
  /** All of the above in one number; 2 and more is a clear link. */
  score: number;
}

export class Topic {
  readonly isTest: boolean;
  readonly isDoc: boolean;
  private readonly path: string;
  private readonly fileNames: Set<string>;
  private readonly terms: Terms;
  private readonly changedText: string;
  private readonly versions: (readonly string[])[];
  private readonly held = new Map<string, boolean>();
  private wholeText: string | undefined;

  /** `knownFiles` are the names of all files that the session edited. */
  constructor(
    { file, diff, added, removed }: Attribution,
    private readonly knownFiles: ReadonlySet<string>,
  ) {
    const names = [file.path, file.oldPath ?? file.path].map((path) => posix.basename(path));
    this.fileNames = new Set(names.flatMap((name) => [name, name.replace(/\.md$/, "")]));
    this.path = file.path;
    this.isTest = isTestFile(file.path);
    this.isDoc = /\.(md|mdx|rst|txt|adoc)$/.test(file.path);
    const after = diff?.after ?? [];
    const lines = [
      ...added.slice(0, MOST_LINES).map((at) => after[at]),
      ...removed.slice(0, MOST_LINES).map((at) => diff?.before[at]),
      ...enclosingDefinitions(after, added),
      ...removed.slice(0, 1).flatMap((at) => enclosingDefinitions(diff?.before ?? [], [at])),
    ];
    this.changedText = [...names, ...lines.map((line) => line?.slice(0, 400))].join("\n");
    this.terms = termsOf(this.changedText);
    this.versions = [after, diff?.before ?? []];
  }

  bearing({ files, names, stems }: Terms): Bearing {
    const namesFile = files.some((name) => this.fileNames.has(name));
    const namesOthers = !namesFile && files.some((name) => this.knownFiles.has(name));
    const own =
      files.length > 0 ? [...names].filter((name) => !files.some((file) => file.startsWith(name))) : [...names];
    const sharedNames = own.filter((name) => this.changedText.includes(name)).length;
    const isElsewhere = (): boolean =>
      !namesFile && sharedNames === 0 && (namesOthers || (own.length > 0 && !this.holdsAny(own)));
    const foreignNames = own.length - sharedNames;
    let shared = 0;
    for (const stem of stems) if (this.terms.stems.has(stem)) shared++;
    const sharedWords = shared / (stems.size + 3);
    const aboutKind = (this.isTest && stems.has("test")) || (this.isDoc && (stems.has("doc") || stems.has("docume")));
    const aboutTests = !this.isTest && !namesFile && stems.has("test") && !this.terms.stems.has("test");
    const score =
      (namesFile ? 2.5 : 0) -
      (namesOthers ? 3 : 0) +
      Math.min(sharedNames, 2) -
      Math.min(foreignNames, 3) * (sharedNames > 0 ? 0.3 : 0.6) +
      sharedWords * 3 +
      (aboutKind ? 0.7 : 0) -
      (aboutTests ? 1 : 0);
    return { namesFile, namesOthers, sharedNames, foreignNames, isElsewhere, sharedWords, score };
  }

  /** Whether the sentence has another file as its subject, or a test where this file holds none. */
  opensWithOther(sentence: string): boolean {
    const named = /^`?([\w./-]+\.[a-z]{1,4})(?::[\d-]+)?`?(?::| [—–-] )/.exec(sentence)?.[1];
    if (named) return this.knownFiles.has(posix.basename(named)) && !`/${this.path}`.endsWith(`/${named}`);
    return !this.isTest && !this.isDoc && /^(?:`?Test[A-Z]|(?:The|These|Both|Two) (?:\w+ )?tests?\b)/.test(sentence);
  }

  /** "Update the tests to use `parse`" names this file's code, and is still about the tests. */
  speaksOfTests(sentence: string, { namesFile }: Bearing): boolean {
    return (
      !this.isTest && !this.isDoc && !namesFile && /^(?:\S+ ){0,5}tests?\b/i.test(sentence) && statesChange(sentence)
    );
  }

  private holdsAny(names: string[]): boolean {
    this.wholeText ??= this.versions.map((lines) => lines.slice(0, MOST_FILE_LINES).join("\n")).join("\n");
    return names.some((name) => {
      const held = this.held.get(name) ?? this.wholeText?.includes(name) === true;
      this.held.set(name, held);
      return held;
    });
  }
}

/** The function or class that each run of changed lines is in, which is how people refer to it. */
function enclosingDefinitions(lines: readonly string[], changed: readonly number[]): string[] {
  const starts = changed.filter((at, order) => changed[order - 1] !== at - 1).slice(0, 30);
  return starts.flatMap((start) => {
    if (!/^\s/.test(lines[start] ?? "")) return [];
    const definition = lines
      .slice(Math.max(0, start - LINES_TO_DEFINITION), start)
      .findLast((line) => DEFINITION.test(line));
    return definition?.match(/\w+(?=\s*[(<={:]|\s+(?:struct|interface))/g)?.slice(0, 2) ?? [];
  });
}
