import { groupBy } from "../../support/collections.ts";
import {
  CATEGORIES,
  type Category,
  COLUMNS,
  type Column,
  type Columns,
  DOC_SHIFT,
  type Doc,
  FIELD_SHIFT,
  FIELDS,
  type Field,
  type Group,
  HASHES_IN_BLOCK,
  KINDS,
  LONGEST_FIELD,
  NONE,
} from "./layout.ts";
import { Names } from "./names.ts";
import { Postings } from "./postings.ts";
import type { Segment } from "./segment.ts";
import { bytesOf, encodeTable, wordsOf } from "./table.ts";

/** A doc with the text that it is found by. */
export interface DocDraft {
  doc: Doc;
  fields: Partial<Record<Field, readonly string[]>>;
  /** Terms for filters. */
  labels?: string[];
}

export interface CommitDraft {
  hash: string;
  time: number;
  author: string;
  category: Category;
  parent: number;
  files: readonly { path: string; oldPath?: string; status: string; added: number; removed: number }[];
}

/** Gathers a segment in memory. */
export class SegmentBuilder {
  private readonly commits = emptyColumns("commit");
  private readonly docs = emptyColumns("doc");
  private readonly changes = emptyColumns("change");
  private readonly hashes: Buffer[] = [];
  private readonly stored: Buffer[] = [];
  private readonly postings = new Postings();

  /** `base` is the number of its first commit. */
  constructor(
    private readonly base: number,
    private readonly authors: Names = new Names(),
    private readonly files: Names = new Names(),
  ) {}

  get commitCount(): number {
    return this.commits.time.length;
  }

  get postingCount(): number {
    return this.postings.count;
  }

  get docCount(): number {
    return this.stored.length;
  }

  /** The first draft is the commit's own doc. Gives the commit's number. */
  addCommit({ hash, time, author, category, parent, files }: CommitDraft, drafts: readonly DocDraft[]): number {
    const commit = this.base + this.commitCount;
    this.hashes.push(Buffer.from(hash, "hex"));
    const row = { time, author: this.authors.numberOf(author), parent, firstDoc: this.docCount };
    addRow(this.commits, { ...row, category: CATEGORIES.indexOf(category) });
    for (const { path, oldPath, status, added, removed } of files) {
      const [file, oldFile] = [this.files.numberOf(path), oldPath ? this.files.numberOf(oldPath) : NONE];
      addRow(this.changes, { commit, file, oldFile, status: status.charCodeAt(0), added, removed });
    }
    for (const draft of drafts) this.addDoc(draft, commit, commit);
    return commit;
  }

  addDoc({ doc, fields, labels = [] }: DocDraft, about: number, carrier: number): void {
    const place = this.docCount << DOC_SHIFT;
    const lengths = { title: 0, body: 0, path: 0, added: 0, removed: 0 };
    for (const [id, field] of FIELDS.entries())
      lengths[field] = Math.min(
        this.postings.addTexts(fields[field] ?? [], place | (id << FIELD_SHIFT)),
        LONGEST_FIELD,
      );
    for (const label of new Set(labels)) this.postings.add(label, place | 1);
    addRow(this.docs, { about, carrier, kind: KINDS.indexOf(doc.kind), ...lengths });
    this.stored.push(Buffer.from(JSON.stringify(doc)));
  }

  /** Takes in a whole segment, whose commits must be the next in number. */
  addSegment(segment: Segment): void {
    const firstDoc = this.docCount;
    this.authors.append(segment.authors);
    this.files.append(segment.files);
    addRows(this.commits, { ...segment.commits, firstDoc: segment.commits.firstDoc.map((it) => it + firstDoc) });
    addRows(this.docs, segment.docs);
    addRows(this.changes, segment.changes);
    this.hashes.push(segment.hashes);
    for (const [name, value] of segment.table.entries()) {
      const [kind, key] = [name.slice(0, name.indexOf(" ")), name.slice(name.indexOf(" ") + 1)];
      if (kind === "doc") this.stored[firstDoc + Number(key)] = value;
      if (kind === "term")
        for (const posting of wordsOf(value).subarray(1)) this.postings.add(key, posting + (firstDoc << DOC_SHIFT));
      if (kind === "words") for (const word of value.toString().split(" ")) this.postings.words.add(word);
    }
  }

  encode(): Buffer {
    return encodeTable(this.values());
  }

  private *values(): Generator<[string, Uint8Array]> {
    for (const [group, columns] of [
      ["commit", this.commits],
      ["doc", this.docs],
      ["change", this.changes],
    ] as const) {
      const numbers: Record<string, number[]> = columns;
      for (const [name, Type] of Object.entries(COLUMNS[group]))
        yield [`${group}.${name}`, bytesOf(new Type(numbers[name] ?? []))];
    }
    const totals = FIELDS.map((field) => this.docs[field]).flatMap((lengths) => {
      return [lengths.reduce((sum, length) => sum + length, 0), lengths.filter(Boolean).length];
    });
    yield ["totals", Buffer.from(JSON.stringify(totals))];
    const hashes = Buffer.concat(this.hashes);
    const blockBytes = (hashes.length / this.commitCount) * HASHES_IN_BLOCK;
    for (let at = 0; at < hashes.length; at += blockBytes)
      yield [`hashes ${at / blockBytes}`, hashes.subarray(at, at + blockBytes)];
    yield ["authors", this.authors.takeNew()];
    yield ["files", this.files.takeNew()];
    for (const [at, doc] of this.stored.entries()) yield [`doc ${at}`, doc];
    for (const [term, postings] of this.postings.byTerm) yield [`term ${term}`, encodePostings(postings)];
    for (const [length, words] of groupBy(this.postings.words, (word) => word.length))
      yield [`words ${length}`, Buffer.from(words.join(" "))];
  }
}

/** The number of docs, and then the postings. */
function encodePostings(postings: readonly number[]): Uint8Array {
  const words = new Uint32Array(postings.length + 1);
  words.set(postings, 1);
  words[0] = postings.reduce(
    (docs, it, at) => docs + Number(at === 0 || it >>> DOC_SHIFT !== (postings[at - 1] ?? 0) >>> DOC_SHIFT),
    0,
  );
  return bytesOf(words);
}

function emptyColumns<Of extends Group>(of: Of): Columns<Of, number[]> {
  return Object.fromEntries(Object.keys(COLUMNS[of]).map((name) => [name, [] as number[]])) as Columns<Of, number[]>;
}

function addRow<Name extends string>(columns: Record<Name, number[]>, row: Record<Name, number>): void {
  for (const name in columns) columns[name].push(row[name]);
}

function addRows<Name extends string>(columns: Record<Name, number[]>, rows: Record<Name, Column>): void {
  for (const name in columns) for (const value of rows[name]) columns[name].push(value);
}
