// A file of named values that is written once and read a value at a time:
//   values, each followed by its name | slots in order of the names' hashes | an index of the slots' pages | footer
// Everything read is checked against a checksum, so damage is noticed and never searched.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { crc32 } from "node:zlib";

/** A slot is the hash of a name, and its value's offset, length and checksum. */
const SLOT_WORDS = 4;
const PAGE_SLOTS = 128;
const PAGE_BYTES = PAGE_SLOTS * SLOT_WORDS * 4;
/** Where the slots start, how many there are, and the checksum of the page index. */
const FOOTER_BYTES = 12;

/** The cache is not as it was written. */
export class CacheDamage extends Error {
  readonly isCacheDamage = true;
}

/** Not by `instanceof`, as each bundle has a copy of the class. */
export function isCacheDamage(error: unknown): boolean {
  return error instanceof Error && "isCacheDamage" in error;
}

export function encodeTable(values: Iterable<[name: string, value: Uint8Array]>): Buffer {
  let file = Buffer.allocUnsafe(1 << 16);
  let size = 0;
  const append = (value: Uint8Array, name: string = ""): void => {
    const needed = size + value.length + name.length * 3;
    if (needed > file.length) file = Buffer.concat([file.subarray(0, size)], needed * 2);
    file.set(value, size);
    size += value.length + file.write(name, size + value.length);
  };
  const slots: [hash: number, offset: number, length: number, checksum: number][] = [];
  for (const [name, value] of values) {
    const offset = size;
    append(value, `\0${name}`);
    slots.push([hashOf(name), offset, size - offset, crc32(file.subarray(offset, size))]);
  }
  slots.sort((a, b) => a[0] - b[0]);
  const slotsStart = size;
  const pageIndex: number[] = [];
  for (let at = 0; at < slots.length; at += PAGE_SLOTS) {
    const page = bytesOf(Uint32Array.from(slots.slice(at, at + PAGE_SLOTS).flat()));
    pageIndex.push(slots[at]?.[0] ?? 0, crc32(page));
    append(page);
  }
  const index = bytesOf(Uint32Array.from(pageIndex));
  append(index);
  append(bytesOf(Uint32Array.of(slotsStart, slots.length, crc32(index))));
  return file.subarray(0, size);
}

export class Table {
  private readonly slotsStart: number;
  private readonly slotsEnd: number;
  private readonly pageIndex: Uint32Array;

  private constructor(
    private readonly source: number | Buffer,
    size: number,
  ) {
    const [start = 0, count = 0, checksum] = wordsOf(this.read(size - FOOTER_BYTES, FOOTER_BYTES));
    [this.slotsStart, this.slotsEnd] = [start, start + count * SLOT_WORDS * 4];
    const indexBytes = Math.ceil(count / PAGE_SLOTS) * 8;
    if (this.slotsEnd + indexBytes + FOOTER_BYTES !== size) throw new CacheDamage("a file has the wrong size");
    this.pageIndex = wordsOf(this.read(this.slotsEnd, indexBytes, checksum));
  }

  /** It stays readable after the file is deleted. */
  static open(file: string): Table {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(file, "r");
      return new Table(descriptor, fstatSync(descriptor).size);
    } catch (cause) {
      if (descriptor !== undefined) closeSync(descriptor);
      throw new CacheDamage("a file cannot be read", { cause });
    }
  }

  static inMemory(bytes: Buffer): Table {
    return new Table(bytes, bytes.length);
  }

  /** The value is aligned for any typed array. */
  get(name: string): Buffer | undefined {
    const hash = hashOf(name);
    const firstOf = (page: number): number => this.pageIndex[page * 2] ?? Number.POSITIVE_INFINITY;
    let [page, end] = [0, this.pageIndex.length / 2];
    while (page + 1 < end) {
      const middle = (page + end) >>> 1;
      if (firstOf(middle) < hash) page = middle;
      else end = middle;
    }
    for (; firstOf(page) <= hash; page++) {
      const slots = this.page(page);
      for (let at = 0; at < slots.length; at += SLOT_WORDS) {
        const found = slots[at] === hash ? this.valueAt(slots, at) : undefined;
        if (found?.[0] === name) return found[1];
      }
    }
    return undefined;
  }

  *entries(): Generator<[name: string, value: Buffer]> {
    for (let page = 0; page < this.pageIndex.length / 2; page++) {
      const slots = this.page(page);
      for (let at = 0; at < slots.length; at += SLOT_WORDS) yield this.valueAt(slots, at);
    }
  }

  close(): void {
    if (typeof this.source === "number") closeSync(this.source);
  }

  private page(page: number): Uint32Array {
    const start = this.slotsStart + page * PAGE_BYTES;
    return wordsOf(this.read(start, Math.min(PAGE_BYTES, this.slotsEnd - start), this.pageIndex[page * 2 + 1]));
  }

  private valueAt(slots: Uint32Array, at: number): [string, Buffer] {
    const bytes = this.read(slots[at + 1] ?? 0, slots[at + 2] ?? 0, slots[at + 3]);
    const end = bytes.lastIndexOf(0);
    return [bytes.toString("utf8", end + 1), bytes.subarray(0, end)];
  }

  private read(offset: number, length: number, checksum?: number): Buffer {
    if (offset < 0) throw new CacheDamage("a file is cut short");
    const bytes = Buffer.allocUnsafe(length);
    const { source } = this;
    const got =
      typeof source === "number"
        ? readSync(source, bytes, 0, length, offset)
        : source.copy(bytes, 0, offset, offset + length);
    if (got < length || (checksum !== undefined && crc32(bytes) !== checksum)) throw new CacheDamage("a bad checksum");
    return bytes;
  }
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function wordsOf({ buffer, byteOffset, length }: Buffer): Uint32Array {
  return new Uint32Array(buffer, byteOffset, length >>> 2);
}

/** FNV-1a. */
export function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}
