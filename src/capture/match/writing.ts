import type { Act } from "./activity.ts";
import { countEach, KeyedText, type KeyOf, splitLines, weightOf } from "./lines.ts";

/** Text that a step put into one file and took out of it, as the session has it. */
export interface RawWriting {
  act: Act;
  added: string;
  removed: string;
  /** `added` is the whole file, so it repeats what others wrote before. */
  whole: boolean;
  /** `added` holds more than what went into the file, as a script does. */
  loose: boolean;
}

/** Both versions of the staged file. */
export interface Versions {
  before: KeyedText;
  after: KeyedText;
  keyOf: KeyOf;
}

/** Below this many characters, finding a line inside other text is chance. */
const SHORTEST_PART = 10;
const MOST_OCCURRENCES = 200;

/** A writing, ready to be compared with the staged file. */
export class Writing {
  readonly act: Act;
  readonly whole: boolean;
  readonly loose: boolean;
  readonly added: KeyedText;
  readonly removed: KeyedText;
  /** Keys of the lines that it brought in, as against those it only repeated for context. */
  readonly fresh = new Map<string, string>();
  /** Keys of the lines whose order it changed, if the staged file has them in that order. */
  readonly reordered: ReadonlySet<string>;
  private readonly neighbours = new Set<string>();
  /** Its first and last line, which may be only part of a line of the file. */
  private readonly edges: string[];

  constructor(raw: RawWriting, versions: Versions) {
    const { added, removed } = raw.whole || raw.loose ? raw : widenToLines(raw, versions);
    this.act = raw.act;
    this.whole = raw.whole;
    this.loose = raw.loose;
    this.added = new KeyedText(splitLines(added), versions.keyOf);
    this.removed = raw.whole ? versions.before : new KeyedText(splitLines(removed), versions.keyOf);
    this.reordered = new Set(raw.loose ? [] : reorderedKeys(this.added, this.removed, versions));
    const removedExactly = countEach(this.removed.lines.map((line) => line.trimEnd()));
    for (const [at, key] of this.added.keys.entries()) {
      const line = this.added.lines[at] ?? "";
      const relaidOut = !raw.whole && !removedExactly.has(line.trimEnd());
      if (this.gain(key) > 0 || relaidOut || this.reordered.has(key)) this.fresh.set(key, line);
      this.neighbours.add(`${this.added.keys[at - 1]}\n${key}`);
    }
    const { keys } = this.added;
    this.edges = [keys[0] ?? "", keys.at(-1) ?? ""].filter((key) => !raw.loose && this.isFreshPart(key));
  }

  /** How many more lines with this key there are after it than before. */
  gain(key: string): number {
    return this.added.count(key) - this.removed.count(key);
  }

  tookOut(key: string): boolean {
    return this.gain(key) < 0 || this.reordered.has(key);
  }

  /** The line was there already, and it only repeats it to say where its own text goes. */
  onlyQuotes(key: string): boolean {
    return !this.fresh.has(key) && this.removed.count(key) > 0;
  }

  /** Whether it wrote a line with this key in some other wrapping. */
  wroteRewrapped(key: string): boolean {
    return this.isFreshPart(key) || this.edges.some((edge) => key.includes(edge));
  }

  /** How many of the two lines around `keys[at]` also stand around it here. */
  support(keys: readonly string[], at: number): number {
    const pairs = [`${keys[at - 1]}\n${keys[at]}`, `${keys[at]}\n${keys[at + 1]}`];
    return pairs.filter((pair) => this.neighbours.has(pair)).length;
  }

  /** The share of what it brought in that `stands` finds, by weight; 1 when it brought nothing. */
  survival(stands: (key: string) => boolean): number {
    let all = 0;
    let standing = 0;
    for (const [key, line] of this.fresh) {
      all += weightOf(line);
      if (stands(key)) standing += weightOf(line);
    }
    return all === 0 ? 1 : standing / all;
  }

  private isFreshPart(key: string): boolean {
    return key.length >= SHORTEST_PART && this.added.flat.includes(key) && !this.removed.flat.includes(key);
  }
}

function reorderedKeys(added: KeyedText, removed: KeyedText, { before, after }: Versions): string[] {
  const isKept = (key: string): boolean => key !== "" && added.count(key) === removed.count(key);
  const [now, was] = [added.keys.filter(isKept), removed.keys.filter(isKept)];
  const differs = (key: string, at: number): boolean => key !== was[at];
  const first = now.findIndex(differs);
  if (first < 0) return [];
  const keys = now.slice(first, now.findLastIndex(differs) + 1);
  const among = new Set(keys);
  const hasOrder = (text: KeyedText): boolean =>
    text.keys
      .filter((key) => among.has(key))
      .join("")
      .includes(keys.join(""));
  return hasOrder(after) && !hasOrder(before) ? keys : [];
}

/**
 * An edit such as `20` to `50` names no whole line. Where its new text stands in the staged file, and
 * the same surroundings held its old text before, those whole lines are what it changed.
 */
function widenToLines(raw: RawWriting, { before, after, keyOf }: Versions): { added: string; removed: string } {
  // Text that runs to the end of its line on both sides says nothing of the next line.
  const endsLine = raw.added.endsWith("\n") && raw.removed.endsWith("\n");
  const newLines = splitLines(raw.added).slice(0, endsLine ? -1 : undefined);
  const oldLines = splitLines(raw.removed).slice(0, endsLine ? -1 : undefined);
  const knownLine = (line: string | undefined): boolean => before.count(keyOf(line ?? "")) > 0;
  if (oldLines.join("") === "" || (knownLine(oldLines[0]) && knownLine(oldLines.at(-1)))) return raw;
  const [oldText, newText] = [oldLines.join("\n"), newLines.join("\n")];
  const text = before.lines.join("\n").replaceAll("\r", "");
  const found = { added: [] as string[], removed: [] as string[] };
  let at = text.indexOf(oldText);
  for (let seen = 0; at >= 0 && seen < MOST_OCCURRENCES; seen++) {
    const start = text.lastIndexOf("\n", at) + 1;
    const end = `${text}\n`.indexOf("\n", at + oldText.length);
    const was = text.slice(start, end);
    const became = [was.replaceAll(oldText, () => newText), was.replace(oldText, () => newText)].find((lines) => {
      const keys = splitLines(lines).map(keyOf);
      return after.count(keys[0] ?? "") > 0 && after.count(keys.at(-1) ?? "") > 0;
    });
    if (became !== undefined) {
      found.added.push(became);
      found.removed.push(was);
    }
    at = text.indexOf(oldText, end);
  }
  return found.added.length > 0 ? { added: found.added.join("\n"), removed: found.removed.join("\n") } : raw;
}
