import type { Entry, Section } from "./entry.ts";
import { plainText } from "./markdown.ts";
import { contentId } from "./render.ts";

export interface ParsedRecord {
  /** In the file's order, duplicates included. */
  entries: PlacedEntry[];
  damage: Damage[];
}

export interface PlacedEntry extends Entry {
  /** The number of its opening line, from 1. */
  line: number;
}

export interface Damage {
  line: number;
  message: string;
}

// Text copied from a web page has no-break spaces.
const MARKER = /^[ \t]*<!--[ \t\xa0]*(\/?)why:entry\b.*|^(?:<{7}|>{7}) .*/gm;
const CLOSING_ID = /-->\s*<!--[ \xa0]([\w-]+)[ \xa0]-->/;
const TAG = /\s?<!--\s([\w-]{4})\s-->$/;
const ANY_TAG = /<!--[ \xa0]([\w-]{4})[ \xa0]-->[ \t]*$/gm;

/** Reads the text of a record file. Whatever is wrong is reported, and costs only the entry it is in. */
export function parseRecord(text: string): ParsedRecord {
  const record: ParsedRecord = { entries: [], damage: [] };
  const lineAt = lineCounter(text);
  let opened: { index: number; line: number; marker: string } | undefined;
  const reportUnclosed = (): void => {
    if (opened) record.damage.push({ line: opened.line, message: "entry is never closed" });
    opened = undefined;
  };
  for (const { 0: marker, 1: slash, index } of text.matchAll(MARKER)) {
    const line = lineAt(index);
    if (slash === undefined) {
      if (marker.startsWith("<")) record.damage.push({ line, message: "unresolved merge conflict" });
    } else if (slash === "") {
      reportUnclosed();
      opened = { index, line, marker };
    } else if (opened) {
      const entry = new StoredEntry(text.slice(opened.index, index + marker.length), opened.marker, opened.line);
      const fault = faultOf(entry, marker);
      if (fault) record.damage.push({ line: opened.line, message: fault });
      else record.entries.push(entry);
      opened = undefined;
    } else record.damage.push({ line, message: "closing line without an entry" });
  }
  reportUnclosed();
  return record;
}

/** The attributes on an entry's opening line, or `undefined` for any other line. */
export function openingAttributes(line: string): Record<string, string> | undefined {
  return /^[ \t]*<!--[ \t\xa0]*why:entry\s/.test(line) ? parseAttributes(line) : undefined;
}

/** Its text is taken apart only on demand, as blame and log go through many entries and show few. */
class StoredEntry implements PlacedEntry {
  readonly id: string;
  readonly attributes: Record<string, string>;
  #body: Body | undefined;

  constructor(
    readonly source: string,
    opening: string,
    readonly line: number,
  ) {
    this.attributes = parseAttributes(opening);
    this.id = this.attributes.id || contentId(plainText(source).replace(/[^\p{L}\p{N}]+/gu, ""));
  }

  get title(): string {
    this.#body ??= parseBody(this.source);
    return this.#body.title;
  }

  get sections(): Section[] {
    this.#body ??= parseBody(this.source);
    return this.#body.sections;
  }
}

type Body = Pick<Entry, "title" | "sections">;

function parseBody(source: string): Body {
  const body: Body = { title: "", sections: [] };
  let fenced = false;
  for (const tagged of source.split("\n").slice(1, -1)) {
    const line = tagged.trimEnd().replace(TAG, "");
    const section = body.sections.at(-1);
    if (/^(```|~~~)/.test(line)) fenced = !fenced;
    if (/^###\s/.test(line) && !fenced) body.sections.push({ name: line.slice(4).trim(), markdown: "" });
    else if (section) section.markdown += `${line}\n`;
    else if (/^##\s/.test(line)) body.title = plainText(line.slice(3).replace(/^\d{4}-\d\d-\d\d\s*[—–-]?\s*/, ""));
  }
  for (const section of body.sections) section.markdown = section.markdown.trim();
  return body;
}

/** A merge can splice two entries into one, which would put one's words under the other's name. */
function faultOf({ id, attributes, source }: Entry, closing: string): string | undefined {
  const missing = ["session", "date", "tool"].find((name) => !attributes[name]);
  if (missing) return `entry has no ${missing}`;
  const spliced =
    attributes.id !== undefined &&
    ((CLOSING_ID.exec(closing)?.[1] ?? id) !== id ||
      [...source.matchAll(ANY_TAG)].some(([, tag]) => tag !== id.slice(0, 4)));
  return spliced ? `entry ${id} is mixed with another` : undefined;
}

function parseAttributes(opening: string): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (const [, name = "", value = ""] of opening.matchAll(/\s([A-Za-z][\w-]*)="([^"]*)"/g)) {
    attributes[name] = value.includes("&#") ? value.replace(/&#(\d{1,5});/g, toCharacter) : value;
  }
  return attributes;
}

function toCharacter(_: string, code: string): string {
  return String.fromCharCode(Number(code));
}

/** Gives the line number of each offset, which must be asked for in rising order. */
function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let next = text.indexOf("\n");
  return (offset) => {
    for (; next >= 0 && next < offset; next = text.indexOf("\n", next + 1)) line++;
    return line;
  };
}
