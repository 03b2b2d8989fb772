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

const OPENING = /^<!-- why:entry\s(.*)-->\s*$/;
const CLOSING = /^<!-- \/why:entry\s*-->(?:\s*<!-- (\w+) -->)?\s*$/;
const TAG = / ?<!-- [0-9a-f]{4} -->$/;

/** Reads the text of a record file. Whatever is wrong is reported, and costs only the entry it is in. */
export function parseRecord(text: string): ParsedRecord {
  const lines = text.split("\n");
  const record: ParsedRecord = { entries: [], damage: [] };
  let opened: number | undefined;
  const reportUnclosed = (): void => {
    if (opened !== undefined) record.damage.push({ line: opened + 1, message: "entry is never closed" });
  };
  for (const [at, line] of lines.entries()) {
    if (!line.startsWith("<!-- ")) continue;
    if (OPENING.test(line)) {
      reportUnclosed();
      opened = at;
    } else if (CLOSING.test(line)) {
      if (opened === undefined) record.damage.push({ line: at + 1, message: "closing line without an entry" });
      else record.entries.push({ ...parseEntry(lines.slice(opened, at + 1)), line: opened + 1 });
      opened = undefined;
    }
  }
  reportUnclosed();
  return record;
}

function parseEntry(lines: string[]): Entry {
  const attributes = parseAttributes(lines[0] ?? "");
  const source = lines.join("\n");
  const sections: Section[] = [];
  let title = "";
  for (const line of lines.slice(1, -1).map((line) => line.trimEnd().replace(TAG, ""))) {
    const section = sections.at(-1);
    if (line.startsWith("### ")) sections.push({ name: line.slice(4).trim(), markdown: "" });
    else if (section) section.markdown += `${line}\n`;
    else if (line.startsWith("## ")) title = plainText(line.slice(3).replace(/^\d{4}-\d\d-\d\d\s*[—–-]?\s*/, ""));
  }
  for (const section of sections) section.markdown = section.markdown.trim();
  return { id: attributes.id ?? contentId(source.replace(/\s+/g, "")), attributes, title, sections, source };
}

function parseAttributes(opening: string): Record<string, string> {
  const pairs = [...opening.matchAll(/ ([a-z][\w-]*)="([^"]*)"/gi)].map(([, name = "", value = ""]) => [
    name,
    value.replace(/&#(\d{1,5});/g, (_, code: string) => String.fromCharCode(Number(code))),
  ]);
  return Object.fromEntries(pairs);
}
