import type { Entry } from "./entry.ts";
import { plainText } from "./markdown.ts";

/** An entry as spec/schemas/entry.json describes it: its attributes, known or not, beside these. */
export interface EntryJson extends Record<string, unknown> {
  id: string;
  path: string;
  title: string;
  /** Plain text by section name. */
  sections: Record<string, string>;
}

export function entryJson(entry: Entry, path: string): EntryJson {
  const sections = new Map<string, string>();
  for (const { name, markdown } of entry.sections) {
    sections.set(name, [sections.get(name), plainText(markdown)].filter(Boolean).join("\n\n"));
  }
  return { ...entry.attributes, id: entry.id, path, title: entry.title, sections: Object.fromEntries(sections) };
}
