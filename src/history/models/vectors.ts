// One model's vectors, in three files that only grow. A row is:
//   heads:  key of the content | start of the commit's hash | checksum of the row
//   signs:  one bit for each dimension
//   values: one signed byte for each dimension
// A search reads all signs, and the values of only the rows that look nearest by them.
import { appendFileSync, closeSync, existsSync, openSync, readSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { UserError } from "../../support/errors.ts";
import { readIfPresent, replaceFile, statIfPresent } from "../../support/files.ts";
import { bytesOf, wordsOf } from "../store/table.ts";
import { highest, projection, scoreRows, signBytes, signsOf, signTable } from "./vector-math.ts";

export const KEY_BYTES = 12;
/** Two words of a hash tell commits apart. */
const COMMIT_BYTES = 8;
const NAME_BYTES = KEY_BYTES + COMMIT_BYTES;
const HEAD_BYTES = NAME_BYTES + 4;
/** One small buffer used again is quicker than a large one that is new. */
const ROWS_AT_ONCE = 2048;
const RESCORED = 600;

export interface Row {
  /** `KEY_BYTES` in hex. */
  key: string;
  commit: string;
  values: Int8Array;
}

export class Vectors {
  /** As of opening. */
  readonly count: number;
  private dimensions: number;
  private readonly heads: Buffer;
  private descriptor: number | undefined;
  private isTidy = false;

  constructor(private readonly folder: string) {
    const stated = Number(readIfPresent(join(folder, "dimensions"))?.toString());
    this.dimensions = Number.isInteger(stated) && stated > 0 ? stated : 0;
    this.heads = readIfPresent(join(folder, "heads")) ?? Buffer.alloc(0);
    const rowsIn = ([name, size]: [string, number]): number =>
      Math.floor((statIfPresent(join(folder, name))?.size ?? 0) / size);
    // A kill may have left one file longer than another.
    this.count = this.dimensions && Math.min(Math.floor(this.heads.length / HEAD_BYTES), ...this.rowSizes.map(rowsIn));
  }

  keyAt(row: number): string {
    return this.heads.toString("hex", row * HEAD_BYTES, row * HEAD_BYTES + KEY_BYTES);
  }

  isAbout(row: number, commit: string): boolean {
    return commit.startsWith(this.heads.toString("hex", row * HEAD_BYTES + KEY_BYTES, row * HEAD_BYTES + NAME_BYTES));
  }

  /** For each row, the commit that it is about if that is `allowed`, or else -1. */
  commitsIn({ allHashes, hashBytes }: { allHashes: Buffer; hashBytes: number }, allowed: Uint8Array): Int32Array {
    const hashes = wordsOf(allHashes);
    // Open addressing, as a Map of this many keys takes as long as the ranking.
    const slots = new Int32Array(2 ** Math.ceil(Math.log2(allowed.length * 2 + 1))).fill(-1);
    fillSlots(slots, hashes, hashBytes / 4, allowed);
    return commitsOfHeads(slots, hashes, hashBytes / 4, wordsOf(this.heads), this.count);
  }

  /** Nothing if the row is damaged. */
  valuesAt(row: number): Int8Array | undefined {
    const values = new Int8Array(this.dimensions);
    this.descriptor ??= openSync(join(this.folder, "values"), "r");
    readSync(this.descriptor, values, 0, values.length, row * values.length);
    const head = this.heads.subarray(row * HEAD_BYTES, (row + 1) * HEAD_BYTES);
    return checksumOf(head, values) === head.readUInt32BE(NAME_BYTES) ? values : undefined;
  }

  /** The rows nearest to `query` with their cosines, best first. Those with -1 in `commits` are left out. */
  nearest(query: readonly number[], commits: Int32Array): { row: number; cosine: number }[] {
    this.expect(query.length);
    const asked = Float32Array.from(query);
    const length = Math.sqrt(query.reduce((sum, value) => sum + value * value, 0));
    const scored = highest(this.scoreSigns(asked, commits), RESCORED).flatMap((row) => {
      const values = this.valuesAt(row);
      return values ? { row, cosine: projection(asked, values) / length } : [];
    });
    return scored.sort((a, b) => b.cosine - a.cosine);
  }

  /** For one process at a time. */
  append(rows: readonly Row[]): void {
    const [first] = rows;
    if (!first) return;
    if (!this.isTidy) this.tidy(first.values.length);
    for (const { values } of rows) this.expect(values.length);
    appendFileSync(join(this.folder, "values"), Buffer.concat(rows.map(({ values }) => bytesOf(values))));
    appendFileSync(join(this.folder, "signs"), Buffer.concat(rows.map(({ values }) => signsOf(values))));
    appendFileSync(join(this.folder, "heads"), Buffer.concat(rows.map(headOf)));
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private get rowSizes(): [file: string, bytes: number][] {
    return Object.entries({ heads: HEAD_BYTES, signs: signBytes(this.dimensions), values: this.dimensions });
  }

  private scoreSigns(query: Float32Array, commits: Int32Array): Float32Array {
    const [table, size] = [signTable(query), signBytes(this.dimensions)];
    const [signs, scores] = [new Int32Array((ROWS_AT_ONCE * size) / 4), new Float32Array(this.count)];
    const descriptor = openSync(join(this.folder, "signs"), "r");
    try {
      for (let first = 0; first < this.count; first += ROWS_AT_ONCE) {
        readSync(descriptor, signs, 0, signs.byteLength, first * size);
        scoreRows(table, signs, commits.subarray(first), scores.subarray(first, first + ROWS_AT_ONCE));
      }
    } finally {
      closeSync(descriptor);
    }
    return scores;
  }

  private tidy(dimensions: number): void {
    if (this.count === 0) {
      rmSync(this.folder, { recursive: true, force: true });
      replaceFile(join(this.folder, "dimensions"), `${dimensions}\n`);
      this.dimensions = dimensions;
    }
    for (const [name, size] of this.rowSizes) {
      if (existsSync(join(this.folder, name))) truncateSync(join(this.folder, name), this.count * size);
    }
    this.isTidy = true;
  }

  private expect(dimensions: number): void {
    if (dimensions === this.dimensions) return;
    throw new UserError(`the model gives ${dimensions} dimensions, but its cached vectors have ${this.dimensions}`, {
      hint: `if it is another model under the same name, delete ${this.folder}`,
    });
  }
}

function headOf({ key, commit, values }: Row): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  head.write(key + commit.slice(0, COMMIT_BYTES * 2), "hex");
  head.writeUInt32BE(checksumOf(head, values), NAME_BYTES);
  return head;
}

function checksumOf(head: Buffer, values: Int8Array): number {
  return crc32(bytesOf(values), crc32(head.subarray(0, NAME_BYTES)));
}

function fillSlots(slots: Int32Array, hashes: Uint32Array, stride: number, allowed: Uint8Array): void {
  const mask = slots.length - 1;
  for (let commit = 0; commit < allowed.length; commit++) {
    if (allowed[commit] === 0) continue;
    let slot = (hashes[commit * stride] as number) & mask;
    while (slots[slot] !== -1) slot = (slot + 1) & mask;
    slots[slot] = commit;
  }
}

function commitsOfHeads(
  slots: Int32Array,
  hashes: Uint32Array,
  stride: number,
  heads: Uint32Array,
  count: number,
): Int32Array {
  const commits = new Int32Array(count);
  const mask = slots.length - 1;
  for (let row = 0; row < count; row++) {
    const at = (row * HEAD_BYTES + KEY_BYTES) >> 2;
    let slot = (heads[at] as number) & mask;
    for (let commit = slots[slot] as number; commit !== -1; commit = slots[slot] as number) {
      if (hashes[commit * stride] === heads[at] && hashes[commit * stride + 1] === heads[at + 1]) break;
      slot = (slot + 1) & mask;
    }
    commits[row] = slots[slot] as number;
  }
  return commits;
}
