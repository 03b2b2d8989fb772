import { posix } from "node:path";
import type { Attribution } from "../match/attribute.ts";
import { countEach } from "../match/lines.ts";
import { namesOf, stemsOf, type Terms, termsOf } from "./terms.ts";

const DEFINITION =
  /^(?:export |pub |async |default |public |private |static )*(?:func|function|def|fn|class|type|interface|struct|impl|const)\b/;
const ADDS_TEST = /^(?:\S+ ){0,3}(?:[Aa]dd|[Ww]rit)\w* (?:[\w-]+ ){0,3}tests?\b/;
/** Enough to know what a change is about; a whole new file would match every sentence. */
const MOST_LINES = 250;
const MOST_FILE_LINES = 5000;
const LINES_TO_DEFINITION = 200;

function isTestFile(path: string): boolean {
  return /(^|[/_.-])(tests?|specs?)[/_.-]/i.test(path);
}

/** What the files and code names in a sentence say of it, for one turn's change to one file. */
export interface Bearing {
  namesFile: boolean;
  namesOthers: boolean;
  /** Code names that the change holds too, and those that it does not. */
  sharedNames: number;
  foreignNames: number;
  /** It is about code, and none of that code is anywhere in this file. */
  isElsewhere: boolean;
}

const NO_BEARING: Bearing = {
  namesFile: false,
  namesOthers: false,
  sharedNames: 0,
  foreignNames: 0,
  isElsewhere: false,
};

/** The words and names of one turn's change to one file. */
export class Topic {
  readonly isTest: boolean;
  readonly isDoc: boolean;
  /** Nearly all that it does is tick the boxes of a checklist. */
  readonly onlyTicks: boolean;
  private readonly path: string;
  private readonly fileNames: Set<string>;
  private readonly counts: Map<string, number>;
  private readonly dilution: number;
  private readonly changedText: string;
  private readonly lines: readonly string[];
  private readonly defined: ReadonlySet<string>;
  private readonly held = new Map<string, boolean>();
  private wholeText: string | undefined;

  /** `knownFiles` are the names of all files that the session or the commit changes. */
  constructor(
    { file, diff, added, removed }: Attribution,
    private readonly knownFiles: ReadonlySet<string>,
  ) {
    const names = [file.path, file.oldPath ?? file.path].map((path) => posix.basename(path));
    this.fileNames = new Set(names.flatMap(namesOf));
    this.path = file.path;
    this.isTest = isTestFile(file.path);
    this.isDoc = /\.(md|mdx|rst|txt|adoc)$/.test(file.path);
    const after = diff?.after ?? [];
    this.onlyTicks =
      this.isDoc &&
      file.status === "modified" &&
      removed.length <= added.length &&
      ticks(
        added.map((at) => after[at] ?? ""),
        diff?.before ?? [],
      );
    const lines = [
      ...added.slice(0, MOST_LINES).map((at) => after[at]),
      ...removed.slice(0, MOST_LINES).map((at) => diff?.before[at]),
    ].map((line) => line?.slice(0, 400) ?? "");
    const enclosing = [
      ...enclosingDefinitions(after, added),
      ...removed.slice(0, 1).flatMap((at) => enclosingDefinitions(diff?.before ?? [], [at])),
    ];
    this.defined = new Set([...enclosing, ...lines.filter((line) => DEFINITION.test(line)).flatMap(definedIn)]);
    this.changedText = [...names, ...lines, ...enclosing].join("\n");
    const stems = stemsOf(this.changedText);
    this.counts = countEach(stems);
    this.dilution = 0.3 + stems.length / 500;
    this.lines = after.length > 0 ? after : (diff?.before ?? []);
  }

  /** From 0 to 1: how much the change is about this word. A large change has to repeat it. */
  readonly weightOf = (stem: string): number => {
    const count = this.counts.get(stem);
    return count === undefined ? 0 : count / (count + this.dilution);
  };

  namesFile({ files }: Terms): boolean {
    return files.length > 0 && files.some((name) => this.fileNames.has(name));
  }

  /** It names other files of the session, and not this one. */
  namesOthers(terms: Terms): boolean {
    return terms.files.length > 0 && !this.namesFile(terms) && terms.files.some((name) => this.knownFiles.has(name));
  }

  /** It names a function or a type that the change defines, removes or stands in. */
  defines({ names }: Terms): boolean {
    return names.size > 0 && [...names].some((name) => this.defined.has(name));
  }

  bearing(terms: Terms): Bearing {
    const { files, names } = terms;
    if (files.length === 0 && names.size === 0) return NO_BEARING;
    const namesFile = this.namesFile(terms);
    const namesOthers = this.namesOthers(terms);
    const own = [...names].filter((name) => !files.some((file) => file.startsWith(name)));
    const sharedNames = own.filter((name) => this.changedText.includes(name)).length;
    const isElsewhere = !namesFile && sharedNames === 0 && (namesOthers || (own.length > 0 && !this.holdsAny(own)));
    return { namesFile, namesOthers, sharedNames, foreignNames: own.length - sharedNames, isElsewhere };
  }

  /** Whether the sentence has another file as its subject, or a test where this file holds none. */
  opensWithOther(sentence: string): boolean {
    const named = /^`?([\w./-]+\.[a-z]{1,4})(?::[\d-]+)?`?(?::| [—–-] )/.exec(sentence)?.[1];
    if (named) return this.knownFiles.has(posix.basename(named)) && !`/${this.path}`.endsWith(`/${named}`);
    if (this.isTest) return false;
    if (ADDS_TEST.test(sentence)) return this.weightOf("test") === 0 && !this.namesFile(termsOf(sentence));
    return (
      !this.isDoc &&
      /^(?:`?Test[A-Z]|(?:The|These|Both|Two) (?:\w+ )?tests?\b|(?:An?|Either an?|No) (?:\w+ ){0,2}test\b)/.test(
        sentence,
      )
    );
  }

  private holdsAny(names: string[]): boolean {
    this.wholeText ??= this.lines.slice(0, MOST_FILE_LINES).join("\n");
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
    return definition ? definedIn(definition) : [];
  });
}

/** A method's line may name its receiver first. */
function definedIn(definition: string): string[] {
  return definition.match(/\w+(?=\s*[(<={:]|\s+(?:struct|interface))/g)?.slice(0, 2) ?? [];
}

function ticks(added: string[], before: readonly string[]): boolean {
  const ticked = added.filter((line) => /^\s*[-*] \[[xX]\] /.test(line));
  if (ticked.length === 0) return false;
  const open = new Set(before);
  return ticked.filter((line) => open.has(line.replace(/\[[xX]\]/, "[ ]"))).length >= added.length * 0.7;
}
