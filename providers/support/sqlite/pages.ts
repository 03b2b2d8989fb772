import { closeSync, existsSync, fstatSync, openSync, readSync } from "node:fs";
import { withFile } from "../disk.ts";

const WAL_HEADER = 32;
const FRAME_HEADER = 24;
const TRIES = 3;

export interface Pages {
  /** The bytes of a page that hold data. */
  usable: number;
  read(page: number): Buffer;
}

/**
 * Lets `use` read a database as of its last commit, with no lock taken and no file made. Its owner
 * may write meanwhile; where that could have changed a page under us, `use` is run again.
 */
export function withPages<T>(file: string, use: (pages: Pages) => T): T {
  for (let tries = 1; ; tries++) {
    const outcome = withFile(file, (main) => readOnce(file, main, use));
    if (outcome) return outcome.value;
    if (tries === TRIES) throw new Error("the database is busy");
  }
}

function readOnce<T>(file: string, main: number, use: (pages: Pages) => T): { value: T } | undefined {
  const wal = existsSync(`${file}-wal`) ? openSync(`${file}-wal`, "r") : undefined;
  // A checkpoint writes the main file, and a restart of the log changes its salts.
  const stamp = (): string =>
    `${fstatSync(main).mtimeMs} ${wal === undefined ? "" : bytesAt(wal, 0, WAL_HEADER).toString("hex")}`;
  const before = stamp();
  try {
    const value = use(pagesOf(main, wal));
    return stamp() === before ? { value } : undefined;
  } catch (error) {
    if (stamp() === before) throw error;
    return undefined;
  } finally {
    if (wal !== undefined) closeSync(wal);
  }
}

function pagesOf(main: number, wal: number | undefined): Pages {
  const log = wal === undefined ? undefined : committedFrames(wal);
  const readPage = (page: number, size: number, length: number): Buffer => {
    const offset = log?.offsets.get(page);
    return wal !== undefined && offset ? bytesAt(wal, offset, length) : bytesAt(main, (page - 1) * size, length);
  };
  const header = readPage(1, 0, 100);
  if (header.length === 0) return { usable: 0, read: (): Buffer => header };
  if (header.toString("latin1", 0, 16) !== "SQLite format 3\0" || header.length < 100)
    throw new Error("it is not an SQLite database");
  if (header.readUInt32BE(56) > 1) throw new Error("the database is not in UTF-8");
  const size = header.readUInt16BE(16) === 1 ? 65536 : header.readUInt16BE(16);
  return {
    usable: size - header.readUInt8(20),
    read(page: number): Buffer {
      const bytes = page > 0 ? readPage(page, size, size) : undefined;
      if (bytes?.length !== size) throw new Error("the database is damaged");
      return bytes;
    },
  };
}

/** Where the write-ahead log has the latest committed copy of each page. */
function committedFrames(wal: number): { offsets: Map<number, number> } | undefined {
  const header = bytesAt(wal, 0, WAL_HEADER);
  if (header.length < WAL_HEADER || header.readUInt32BE(0) >>> 1 !== 0x377f0682 >>> 1) return undefined;
  const frameSize = FRAME_HEADER + header.readUInt32BE(8);
  const frames: Buffer[] = [];
  const { size } = fstatSync(wal);
  for (let at = WAL_HEADER; at + frameSize <= size; at += frameSize) {
    const frame = bytesAt(wal, at, FRAME_HEADER);
    // Frames with other salts are left over from before the log started again.
    if (frame.length < FRAME_HEADER || !frame.subarray(8, 16).equals(header.subarray(16, 24))) break;
    frames.push(frame);
  }
  const startOf = (index: number): number => WAL_HEADER + index * frameSize;
  // Frames are written in order, so only the last commit can be unfinished.
  const last = frames.findLastIndex((frame, index) => {
    if (frame.readUInt32BE(4) === 0) return false;
    const sumsBefore = frames[index - 1]?.subarray(16) ?? header.subarray(24);
    return isWhole(bytesAt(wal, startOf(index), frameSize), sumsBefore, header.readUInt8(3) % 2 === 1);
  });
  return {
    offsets: new Map(
      frames.slice(0, last + 1).map((frame, index) => [frame.readUInt32BE(0), startOf(index) + FRAME_HEADER]),
    ),
  };
}

function isWhole(frame: Buffer, sumsBefore: Buffer, bigEndian: boolean): boolean {
  const word = (at: number): number => (bigEndian ? frame.readUInt32BE(at) : frame.readUInt32LE(at));
  let [first, second] = [sumsBefore.readUInt32BE(0), sumsBefore.readUInt32BE(4)];
  for (let at = 0; at < frame.length; at = at === 0 ? FRAME_HEADER : at + 8) {
    first = (first + word(at) + second) >>> 0;
    second = (second + word(at + 4) + first) >>> 0;
  }
  return first === frame.readUInt32BE(16) && second === frame.readUInt32BE(20);
}

function bytesAt(descriptor: number, offset: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset));
}
