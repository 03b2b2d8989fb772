// What a segment holds. Commits, authors and files are numbered across all segments, in the order they were indexed.

/** Raised whenever what is stored, or how words become terms, changes. An index of another version is rebuilt. */
export const INDEX_VERSION = 2;

export const CATEGORIES = ["normal", "merge", "initial", "bot", "revert", "formatting", "micro", "mega"] as const;
export type Category = (typeof CATEGORIES)[number];

export const FIELDS = ["title", "body", "path", "added", "removed"] as const;
export type Field = (typeof FIELDS)[number];

export const KINDS = ["commit", "part", "entry", "summary", "plan"] as const;

/** Something that a search can find. */
export interface Doc {
  /** A commit's message, one module of a mega commit, an entry, a model's summary, or a part of a plan. */
  kind: (typeof KINDS)[number];
  title: string;
  text: string;
  /** A commit's author date. */
  date?: string;
  /** An entry's file, or a part's module. */
  path?: string;
  /** An entry's id. */
  id?: string;
  /** The model that wrote a summary. */
  model?: string;
  plan?: { name: string; kind: "plan" | "debug" };
}

/** Stands for no commit or no path in a column. */
export const NONE = 0xffffffff;

/**
 * One number for each commit, doc or file change. `time` is in seconds, and `parent` is the first one.
 * Each column is stored apart and as narrow as it can be, since reading them is much of a query's time.
 */
export const COLUMNS = {
  commit: { time: Uint32Array, author: Uint32Array, category: Uint8Array, parent: Uint32Array, firstDoc: Uint32Array },
  /** A doc tells `about` one commit, and counts while its `carrier` is in the history. They differ after a backfill. */
  doc: {
    ...{ about: Uint32Array, carrier: Uint32Array, kind: Uint8Array },
    ...{ title: Uint16Array, body: Uint16Array, path: Uint16Array, added: Uint16Array, removed: Uint16Array },
  },
  change: {
    ...{ commit: Uint32Array, file: Uint32Array, oldFile: Uint32Array },
    ...{ status: Uint8Array, added: Uint32Array, removed: Uint32Array },
  },
};

export type Group = keyof typeof COLUMNS;
export type Column = Uint8Array | Uint16Array | Uint32Array;
export type Columns<Of extends Group, Values = Column> = Record<keyof (typeof COLUMNS)[Of], Values>;

export const LONGEST_FIELD = 0xffff;
export const HASHES_IN_BLOCK = 512;

/** A posting is one number: a doc of the segment, a field, and how often the term is in it. */
export const DOC_SHIFT = 11;
export const FIELD_SHIFT = 8;
export const FIELD_MASK = 7;
export const MOST_OCCURRENCES = 255;

/** The terms by which docs are filtered. No word of a text can become one. */
export const agentTerm = (agent: string): string => `@agent ${agent.toLowerCase()}`;
export const modeTerm = (mode: string): string => `@mode ${mode}`;
