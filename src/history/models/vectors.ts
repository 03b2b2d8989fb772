// One model's vectors, in two files that only grow. A row is:
//   heads:  key of the content | commit hash | checksum of the row | one bit for the sign of each dimension
//   values: one signed byte for each dimension
// A search reads all of `heads`, an eighth of the whole, and of `values` only the rows that look nearest.
import { appendFileSync, closeSync, existsSync, openSync, readSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { UserError } from "../../support/errors.ts";
import { readIfPresent, replaceFile, statIfPresent } from "../../support/files.ts";
import { bytesOf } from "../store/table.ts";

export const KEY_BYTES = 12;
/** Enough of a hash to tell commits apart, and few enough to be a number. */
export const COMMIT_BYTES = 6;
const NAME_BYTES = KEY_BYTES + COMMIT_BYTES;
const SIGNS_AT = NAME_BYTES + 4;
const RESCORED = 1000;

export interface Row {
  /** `KEY_BYTES` in hex. */
  key: string;
  commit: string;
  values: Int8Array;
}

/** Only the direction is kept. */
export function quantised(vector: readonly number[]): Int8Array {
  const largest = vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return Int8Array.from(vector, (value) => Math.round((value / largest) * 127));
}

/** The same for a row and for the commit that it is about. */
export function commitKey(hash: string): number {
  return Number.parseInt(hash.slice(0, COMMIT_BYTES * 2), 16);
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
    const values = statIfPresent(join(folder, "values"))?.size ?? 0;
    // A kill may have left one file longer than the other.
    this.count = this.dimensions && Math.floor(Math.min(this.heads.length / this.headBytes, values / this.dimensions));
  }

  keyAt(row: number): string {
    return this.heads.toString("hex", row * this.headBytes, row * this.headBytes + KEY_BYTES);
  }

  commitAt(row: number): number {
    return this.heads.readUIntBE(row * this.headBytes + KEY_BYTES, COMMIT_BYTES);
  }

  /** Nothing if the row is damaged. */
  valuesAt(row: number): Int8Array | undefined {
    const values = new Int8Array(this.dimensions);
    this.descriptor ??= openSync(join(this.folder, "values"), "r");
    readSync(this.descriptor, values, 0, values.length, row * values.length);
    const head = this.heads.subarray(row * this.headBytes, (row + 1) * this.headBytes);
    return checksumOf(head, values) === head.readUInt32BE(NAME_BYTES) ? values : undefined;
  }

  /** Some of `rows` that are nearest to `query`, with their cosines, best first. */
  nearest(query: readonly number[], rows: readonly number[]): { row: number; cosine: number }[] {
    this.expect(query.length);
    const [asked, rough] = [Float32Array.from(query), new Float32Array(rows.length)];
    scoreSigns(signTable(asked), this.heads, this.headBytes, rows, rough);
    const floor = rough.toSorted()[Math.max(rows.length - RESCORED, 0)] ?? 0;
    const length = Math.sqrt(query.reduce((sum, value) => sum + value * value, 0));
    const scored = rows
      .filter((_, at) => (rough[at] ?? 0) >= floor)
      .flatMap((row) => {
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
    appendFileSync(join(this.folder, "heads"), Buffer.concat(rows.map((row) => this.headOf(row))));
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private get headBytes(): number {
    return SIGNS_AT + Math.ceil(this.dimensions / 8);
  }

  private tidy(dimensions: number): void {
    if (this.count === 0) {
      rmSync(this.folder, { recursive: true, force: true });
      replaceFile(join(this.folder, "dimensions"), `${dimensions}\n`);
      this.dimensions = dimensions;
    }
    for (const [name, size] of Object.entries({ heads: this.headBytes, values: this.dimensions })) {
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

  private headOf({ key, commit, values }: Row): Buffer {
    const head = Buffer.alloc(this.headBytes);
    head.write(key + commit.slice(0, COMMIT_BYTES * 2), "hex");
    for (let at = 0; at < values.length; at++) {
      if ((values[at] ?? 0) > 0) head[SIGNS_AT + (at >> 3)] = (head[SIGNS_AT + (at >> 3)] ?? 0) | (1 << (at & 7));
    }
    head.writeUInt32BE(checksumOf(head, values), NAME_BYTES);
    return head;
  }
}

function checksumOf(head: Buffer, values: Int8Array): number {
  return crc32(bytesOf(values), crc32(head.subarray(SIGNS_AT), crc32(head.subarray(0, NAME_BYTES))));
}

/** For each byte of signs and each value that it can have, the sum of the query's dimensions that are set in it. */
function signTable(query: Float32Array): Float32Array {
  const table = new Float32Array(Math.ceil(query.length / 8) * 256);
  for (let dimension = 0; dimension < query.length; dimension++) {
    const start = (dimension >> 3) * 256;
    const bit = 1 << (dimension & 7);
    for (let lower = 0; lower < bit; lower++)
      table[start + bit + lower] = (table[start + lower] ?? 0) + (query[dimension] ?? 0);
  }
  return table;
}

function scoreSigns(
  table: Float32Array,
  heads: Uint8Array,
  headBytes: number,
  rows: readonly number[],
  scores: Float32Array,
): void {
  for (let at = 0; at < rows.length; at++) scores[at] = signScore(table, heads, (rows[at] ?? 0) * headBytes + SIGNS_AT);
}

function signScore(table: Float32Array, heads: Uint8Array, from: number): number {
  let sum = 0;
  for (let start = 0, byte = from; start < table.length; start += 256)
    sum += table[start + (heads[byte++] as number)] as number;
  return sum;
}

/** The length of `query` along `values`. */
function projection(query: Float32Array, values: Int8Array): number {
  let [product, square] = [0, 0];
  for (let at = 0; at < values.length; at++) {
    const value = values[at] as number;
    product += value * (query[at] as number);
    square += value * value;
  }
  return product / Math.sqrt(square);
}
