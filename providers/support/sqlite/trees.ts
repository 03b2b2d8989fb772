// SQLite's b-trees and records, after https://www.sqlite.org/fileformat2.html.
import type { Pages } from "./pages.ts";

export type Value = string | number | Buffer | null;

export interface Cell {
  rowid: number;
  values(): Value[];
}

interface Node {
  bytes: Buffer;
  isLeaf: boolean;
  isTable: boolean;
  cellAt(index: number): number;
  cells: number;
  /** The page below cell `index`, or the rightmost for one past the last. */
  child(index: number): number;
}

/** No real tree is this deep, so a deeper one has a loop. */
const DEEPEST = 32;
const LARGEST_RECORD = 256 << 20;

/**
 * Visits a tree's rows or index entries in order. `place` says whether one lies before (negative),
 * within (0) or after (positive) the wanted range, and only the pages of that range are read.
 */
export function* walk(pages: Pages, root: number, place: (cell: Cell) => number, depth: number = 0): Generator<Cell> {
  if (depth > DEEPEST) throw new Error("the database is damaged");
  const node = nodeAt(pages, root);
  let [first, end] = [0, node.cells];
  while (first < end) {
    const middle = (first + end) >>> 1;
    if (place(cellOf(pages, node, middle)) < 0) first = middle + 1;
    else end = middle;
  }
  for (let index = first; index <= node.cells; index++) {
    if (!node.isLeaf) yield* walk(pages, node.child(index), place, depth + 1);
    const cell = index < node.cells ? cellOf(pages, node, index) : undefined;
    if (!cell || place(cell) > 0) return;
    // A table's inner cells only point the way; an index's are entries too.
    if (node.isLeaf || !node.isTable) yield cell;
  }
}

function nodeAt(pages: Pages, page: number): Node {
  const bytes = pages.read(page);
  const start = page === 1 ? 100 : 0;
  const type = bytes.readUInt8(start);
  if (![2, 5, 10, 13].includes(type)) throw new Error("the database is damaged");
  const [isLeaf, cells] = [type > 8, bytes.readUInt16BE(start + 3)];
  const cellAt = (index: number): number => bytes.readUInt16BE(start + (isLeaf ? 8 : 12) + 2 * index);
  const child = (index: number): number => bytes.readUInt32BE(index < cells ? cellAt(index) : start + 8);
  return { bytes, isLeaf, isTable: type % 2 === 1, cells, cellAt, child };
}

function cellOf(pages: Pages, node: Node, index: number): Cell {
  const reader = new Varints(node.bytes, node.cellAt(index) + (node.isLeaf ? 0 : 4));
  const size = node.isTable && !node.isLeaf ? 0 : reader.next();
  const rowid = node.isTable ? reader.next() : 0;
  let values: Value[] | undefined;
  return { rowid, values: (): Value[] => (values ??= decode(payloadOf(pages, node, reader.at, size))) };
}

function payloadOf(pages: Pages, { bytes, isTable }: Node, start: number, size: number): Buffer {
  const { usable } = pages;
  const most = isTable ? usable - 35 : Math.floor(((usable - 12) * 64) / 255) - 23;
  if (size <= most) return bytes.subarray(start, start + size);
  if (size > LARGEST_RECORD) throw new Error("a row of the database is too large");
  const least = Math.floor(((usable - 12) * 32) / 255) - 23;
  const even = least + ((size - least) % (usable - 4));
  const local = even <= most ? even : least;
  const payload = Buffer.allocUnsafe(size);
  let filled = bytes.copy(payload, 0, start, start + local);
  for (let next = bytes.readUInt32BE(start + local); filled < size; ) {
    const overflow = pages.read(next);
    filled += overflow.copy(payload, filled, 4, usable);
    next = overflow.readUInt32BE(0);
  }
  return payload;
}

const NUMBER_BYTES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0];

function decode(payload: Buffer): Value[] {
  const header = new Varints(payload, 0);
  const headerEnd = header.next();
  const values: Value[] = [];
  for (let at = headerEnd; header.at < headerEnd; ) {
    const type = header.next();
    const length = type >= 12 ? Math.floor((type - 12) / 2) : (NUMBER_BYTES[type] ?? 0);
    values.push(valueOfType(type, payload, at, length));
    at += length;
  }
  return values;
}

function valueOfType(type: number, payload: Buffer, at: number, length: number): Value {
  if (type >= 12)
    return type % 2 === 1 ? payload.toString(undefined, at, at + length) : payload.subarray(at, at + length);
  if (type === 0) return null;
  if (type >= 8) return type - 8;
  if (type === 7) return payload.readDoubleBE(at);
  return type === 6 ? Number(payload.readBigInt64BE(at)) : payload.readIntBE(at, length);
}

class Varints {
  constructor(
    private readonly bytes: Buffer,
    public at: number,
  ) {}

  next(): number {
    let value = 0;
    for (let count = 1; count < 9; count++) {
      const byte = this.bytes.readUInt8(this.at++);
      value = value * 128 + (byte & 0x7f);
      if (byte < 0x80) return value;
    }
    return value * 256 + this.bytes.readUInt8(this.at++);
  }
}
