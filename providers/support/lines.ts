import { fstatSync, readSync } from "node:fs";
import type { Sink } from "../provider.ts";
import { digest } from "./digest.ts";
import { withFile } from "./disk.ts";
import { type Fields, parseFields } from "./json.ts";

const CHUNK_BYTES = 1 << 17;
const HEAD_BYTES = 900;
const SEAL_BYTES = 128;
const NEWLINE = 10;
/** The first of its three bytes. No record starts with it. */
const BYTE_ORDER_MARK = 0xef;
/** Longer lines are passed over without being held in memory. */
export const LONGEST_LINE = 64 << 20;

/** A line of JSON, valid only until the next is read. Most lines are judged by `head` and never decoded. */
export class Line {
  readonly length: number;
  private opening: string | undefined;

  constructor(
    private readonly bytes: Buffer,
    private readonly start: number,
    end: number,
  ) {
    this.length = end - start;
  }

  /** Its start, one character per byte. */
  get head(): string {
    this.opening ??= this.raw(0, HEAD_BYTES);
    return this.opening;
  }

  /** One character per byte. */
  raw(from: number = 0, to: number = this.length): string {
    return this.bytes.toString("latin1", this.start + from, this.start + Math.min(to, this.length));
  }

  /** Of ASCII text. */
  indexOf(text: string): number {
    return this.bytes.subarray(this.start, this.start + this.length).indexOf(text, 0, "latin1");
  }

  parse(
    from: number = this.bytes[this.start] === BYTE_ORDER_MARK ? 3 : 0,
    to: number = this.length,
  ): Fields | undefined {
    return parseFields(this.bytes.toString("utf8", this.start + from, this.start + to));
  }
}

/** A place between two lines, and enough about the file to notice when it has been replaced. */
export interface Bookmark {
  offset: number;
  seal: string;
}

export interface LogCursor<State> extends Bookmark {
  state: State;
  recognised: boolean;
}

/** An append-only log. `State` is plain JSON: all that the next line may need to know of those before. */
export interface LogFormat<State> {
  start(): State;
  /** Gives a reader of lines that updates `state`, and answers whether the line was a record that it knows. */
  open(state: State): (line: Line) => boolean;
}

export function readLog<State>(
  file: string,
  cursor: LogCursor<State> | undefined,
  sink: Pick<Sink, "restart" | "shouldStop">,
  format: LogFormat<State>,
): LogCursor<State> {
  return withFile(file, (descriptor) => {
    const resumed = cursor && cursor.seal === sealAt(descriptor, cursor.offset) ? cursor : undefined;
    if (cursor && !resumed) sink.restart();
    const state = resumed?.state ?? format.start();
    const read = format.open(state);
    let recognised = resumed?.recognised ?? false;
    let strange = false;
    const offset = eachLine(descriptor, resumed?.offset ?? 0, sink, (line) => {
      if (read(line)) recognised = true;
      else if (!recognised && /\S/.test(line.head)) strange = true;
    });
    if (strange && !recognised) throw new Error("no record in it has a known format");
    return { offset, seal: sealAt(descriptor, offset), state, recognised };
  });
}

/** For a log whose later lines change what earlier ones meant. `visit` says whether it knew the line. */
export function readWhole(file: string, sink: Pick<Sink, "shouldStop">, visit: (line: Line) => boolean): void {
  const once = { restart: (): void => undefined, shouldStop: (): boolean => sink.shouldStop() };
  readLog(file, undefined, once, { start: () => null, open: () => visit });
}

function sealAt(descriptor: number, offset: number): string {
  const length = Math.min(offset, SEAL_BYTES);
  const bytes = Buffer.alloc(2 * length);
  readSync(descriptor, bytes, 0, length, 0);
  readSync(descriptor, bytes, length, length, offset - length);
  return `${fstatSync(descriptor).ino}:${digest(bytes.toString("latin1"))}`;
}

/** Fresh memory is slow to touch, so one file after another is read into the same. */
let spareChunk: Buffer | undefined;

/** Visits the whole lines from `from` on, and gives the offset after the last. */
function eachLine(
  descriptor: number,
  from: number,
  sink: Pick<Sink, "shouldStop">,
  visit: (line: Line) => void,
): number {
  const { size } = fstatSync(descriptor);
  const chunk = spareChunk ?? Buffer.allocUnsafe(CHUNK_BYTES);
  spareChunk = undefined;
  let offset = from;
  while (offset < size) {
    const filled = readSync(descriptor, chunk, 0, chunk.length, offset);
    if (filled === 0) break;
    const whole = chunk.lastIndexOf(NEWLINE, filled - 1) + 1;
    if (whole > 0) visitAll(chunk, whole, visit);
    const taken = whole || visitLongOrLast(descriptor, offset, chunk, visit);
    offset += taken;
    if (taken === 0 || (offset < size && sink.shouldStop())) break;
  }
  spareChunk = chunk;
  return offset;
}

function visitAll(chunk: Buffer, length: number, visit: (line: Line) => void): void {
  for (let start = 0; start < length; ) {
    const end = chunk.indexOf(NEWLINE, start);
    visit(new Line(chunk, start, end));
    start = end + 1;
  }
}

/** Handles a line whose end is not in the chunk. Gives the bytes taken: none while it is still being written. */
function visitLongOrLast(descriptor: number, offset: number, chunk: Buffer, visit: (line: Line) => void): number {
  let length = 0;
  let ended = false;
  while (!ended) {
    const filled = readSync(descriptor, chunk, 0, chunk.length, offset + length);
    if (filled === 0) break;
    const end = chunk.subarray(0, filled).indexOf(NEWLINE);
    ended = end >= 0;
    length += ended ? end : filled;
  }
  const bytes = Buffer.allocUnsafe(length > LONGEST_LINE ? 0 : length);
  const line = new Line(bytes, 0, readSync(descriptor, bytes, 0, bytes.length, offset));
  if (!ended && !line.parse()) {
    // What does not even start as a record will never become one, and counts against the file.
    if (/^\s*[^\s{]/.test(line.head)) visit(new Line(Buffer.from("?"), 0, 1));
    return 0;
  }
  visit(line);
  return ended ? length + 1 : length;
}
