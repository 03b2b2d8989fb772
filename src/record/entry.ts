/** The version of RFC-GIT-WHY.md that this program writes. */
export const SPEC_VERSION = "1";

export type Evidence = "text" | "command" | "stated";

/** One turn's contribution to one file in one commit. */
export interface Entry {
  /** From the opening line, or derived from the content where that has none. */
  id: string;
  /** Everything on the opening line, known or not. */
  attributes: Record<string, string>;
  /** Plain text, without the date that the heading starts with. */
  title: string;
  sections: Section[];
  /** The entry as it stands in its file, from the opening line to the closing one, with LF line ends. */
  source: string;
}

export interface Section {
  name: string;
  /** Without merge tags. `plainText` gives the words back. */
  markdown: string;
}

/** What an entry says, before it has an id. */
export interface EntryDraft {
  attributes: Record<string, string | undefined> & { session: string; date: string; tool: string };
  title: string;
  sections: Section[];
}

/** Entries and trailers may spell the autonomous mode `auto`. */
export function normalMode(mode: string): string {
  const lower = mode.trim().toLowerCase();
  return lower === "auto" ? "autonomous" : lower;
}

export function isMode(mode: string): boolean {
  return ["hitl", "autonomous"].includes(normalMode(mode));
}

export function timeOf(entry: Entry): number {
  return Date.parse(entry.attributes.date ?? "") || 0;
}

/** The same for all entries of one turn. */
export function turnKey({ attributes }: Pick<Entry, "attributes">): string {
  return `${attributes.session} ${attributes.date}`;
}
