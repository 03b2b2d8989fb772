import { COLUMNS, type Column, type Columns, type Doc, type Group, HASHES_IN_BLOCK } from "./layout.ts";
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
  readonly commits: Columns<"commit"> = this.columns("commit");
  readonly docs: Columns<"doc"> = this.columns("doc");
  readonly changes: Columns<"change"> = this.columns("change");

  constructor(readonly table: Table) {}

  get commitCount(): number {
    return this.commits.category.length;
  }

  /** The commits' hashes as bytes, one after another. */
  get hashes(): Buffer {
    const blocks = Math.ceil(this.commitCount / HASHES_IN_BLOCK);
    return Buffer.concat(Array.from({ length: blocks }, (_, block) => this.required(`hashes ${block}`)));
  }

  hashOf(at: number, size: number): string {
    const start = (at % HASHES_IN_BLOCK) * size;
    return this.once(`hashes ${Math.floor(at / HASHES_IN_BLOCK)}`, (bytes) => bytes).toString(
      "hex",
      start,
      start + size,
    );
  }

  /** For each field, its length in all docs together and how many docs have it. */
  get totals(): number[] {
    return this.once("totals", (bytes) => JSON.parse(bytes.toString()));
  }

  /** Each `Name <email>` that no earlier segment has. */
  get authors(): string[] {
    return this.list("authors");
  }

  /** Each path that no earlier segment has. */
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

  private columns<Of extends Group>(of: Of): Columns<Of> {
    const columns = {} as Columns<Of>;
    for (const [name, Type] of Object.entries(COLUMNS[of])) {
      let column: Column | undefined;
      const decode = ({ buffer, byteOffset, length }: Buffer): Column =>
        new Type(buffer as ArrayBuffer, byteOffset, length / Type.BYTES_PER_ELEMENT);
      Object.defineProperty(columns, name, {
        enumerable: true,
        get: (): Column => (column ??= decode(this.required(`${of}.${name}`))),
      });
    }
    return columns;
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
