import { COLUMNS, type Columns, type Doc } from "./layout.ts";
import { CacheDamage, type Table, wordsOf } from "./table.ts";

export interface TermPostings {
  /** How many docs hold the term. */
  docs: number;
  postings: Uint32Array;
}

const NO_POSTINGS: TermPostings = { docs: 0, postings: new Uint32Array() };

/** Some commits of the index with their docs. Each part is read when it is first asked for. */
export class Segment {
  private readonly known = new Map<string, unknown>();

  constructor(readonly table: Table) {}

  get commits(): Columns<"commit"> {
    return this.columns("commit");
  }

  get docs(): Columns<"doc"> {
    return this.columns("doc");
  }

  get changes(): Columns<"change"> {
    return this.columns("change");
  }

  /** The commits' hashes as bytes, one after another. */
  get hashes(): Buffer {
    return this.once("hashes", (bytes) => bytes);
  }

  /** For each field, its length in all docs together and how many docs have it. */
  get totals(): number[] {
    return this.once("totals", (bytes) => JSON.parse(bytes.toString()));
  }

  /** What the `author` column points to: `Name <email>`. */
  get authors(): string[] {
    return this.list("authors");
  }

  /** What the `file` and `oldFile` columns point to. */
  get files(): string[] {
    return this.list("files");
  }

  /** The words of this length as they were written, for mending typos. */
  wordsOfLength(length: number): string {
    return this.table.get(`words ${length}`)?.toString() ?? "";
  }

  postings(term: string): TermPostings {
    const bytes = this.table.get(`term ${term}`);
    const words = bytes && wordsOf(bytes);
    return words ? { docs: words[0] ?? 0, postings: words.subarray(1) } : NO_POSTINGS;
  }

  doc(at: number): Doc {
    return JSON.parse(this.required(`doc ${at}`).toString());
  }

  private columns<Of extends keyof typeof COLUMNS>(of: Of): Columns<Of> {
    return this.once(`columns ${of}`, (bytes) => {
      const [words, names] = [wordsOf(bytes), COLUMNS[of]];
      const rows = words.length / names.length;
      const columns = names.map((name, at) => [name, words.subarray(at * rows, (at + 1) * rows)]);
      return Object.fromEntries(columns) as Columns<Of>;
    });
  }

  private list(name: string): string[] {
    return this.once(name, (bytes) => bytes.toString().split("\0").slice(0, -1));
  }

  private once<T>(name: string, decode: (bytes: Buffer) => T): T {
    if (!this.known.has(name)) this.known.set(name, decode(this.required(name)));
    return this.known.get(name) as T;
  }

  private required(name: string): Buffer {
    const bytes = this.table.get(name);
    if (!bytes) throw new CacheDamage(`'${name}' is missing`);
    return bytes;
  }
}
