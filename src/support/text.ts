import { isUtf8 } from "node:buffer";
import { UserError } from "./errors.ts";

/** Text as people save it, in UTF-8 or UTF-16, with or without a byte-order mark, with LF line ends. */
export function decodeText(bytes: Buffer): string {
  const text = decode(bytes).replace(/^\uFEFF/, "");
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** The same as UTF-8 bytes. Decoding is slow, and bytes that need no change, as nearly all, are spared it. */
export function plainBytes(bytes: Buffer): Buffer {
  const isPlain = (bytes[0] ?? 0) < 0xef && !bytes.subarray(0, 4).includes(0) && !bytes.includes(13);
  const text = isPlain ? undefined : decodeText(bytes);
  // Bytes of a legacy encoding, left by a hand edit, are kept as they are.
  return text === undefined || text.includes("\uFFFD") ? bytes : Buffer.from(text);
}

/** Whether it is in a legacy code page. Which one cannot be told from the bytes, so its letters would be lost. */
export function isInCodePage(bytes: Buffer): boolean {
  return !isUtf8(bytes) && decodeText(bytes).includes("\uFFFD");
}

/** `decodeText` for a file that must lose no letter. */
export function decodeWhole(bytes: Buffer, path: string): string {
  if (isInCodePage(bytes)) throw new UserError(`${path} is not in UTF-8`, { hint: "save it as UTF-8, then try again" });
  return decodeText(bytes);
}

function decode(bytes: Buffer): string {
  const [first, second, third, fourth] = bytes;
  const littleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0 && fourth === 0);
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0 && third === 0);
  if (!littleEndian && !bigEndian) return bytes.toString("utf8");
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  return (bigEndian ? units.swap16() : units).toString("utf16le");
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to remove
const ESCAPE_SEQUENCE = /(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to remove
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufeff]/g;

/** Removes what could restyle a terminal or reorder a line. Tabs and newlines stay. */
export function stripControls(text: string): string {
  return text
    .replace(ESCAPE_SEQUENCE, "")
    .replace(/\r\n?|[\u2028\u2029]/g, "\n")
    .replace(CONTROL, "");
}

export function oneLine(text: string): string {
  return stripControls(text).replace(/\s+/g, " ").trim();
}

/** One line with nothing left out: what a terminal would hide or act on is spelt as an escape. */
export function visible(text: string): string {
  return text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (char) =>
    char === "\n" ? "\\n" : `\\u{${char.codePointAt(0)?.toString(16)}}`,
  );
}

/** JSON without what `JSON.stringify` leaves in and a terminal, a reader of lines or, with `also`, a page would act on. */
export function inertJson(value: unknown, indent: number = 0, also: string = ""): string {
  return JSON.stringify(value, null, indent).replace(
    new RegExp(`[\\x7f-\\x9f\\u2028-\\u202e\\u2066-\\u2069${also}]`, "g"),
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The labelled rows that have something to say. */
export function withText(
  rows: readonly [label: string, text: string | false | null | undefined][],
): [string, string][] {
  return rows.flatMap(([label, text]): [string, string][] => (text ? [[label, text]] : []));
}

/** "1 entry", "2 entries". */
export function counted(count: number, singular: string, plural: string = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** Of an environment variable's value. */
export function isSwitchedOn(value: string = ""): boolean {
  return !/^(|0|false|no|off)$/i.test(value);
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

/** A regular expression as users write them: JavaScript's, with a leading `(?i)` to ignore case. */
export function userPattern(source: string, flags: string): RegExp {
  return source.startsWith("(?i)") ? new RegExp(source.slice("(?i)".length), `${flags}i`) : new RegExp(source, flags);
}

export function shellQuote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** The first and last of each run of consecutive numbers, which are in rising order. */
export function lineRuns(numbers: readonly number[]): [first: number, last: number][] {
  const ends = numbers.filter((number, at) => numbers[at + 1] !== number + 1);
  return numbers.filter((number, at) => numbers[at - 1] !== number - 1).map((first, at) => [first, ends[at] ?? first]);
}

const MOST_RANGES = 6;

/** "line 4", "lines 1-3, 7". The numbers are in rising order. */
export function describeLines(numbers: readonly number[]): string {
  const runs = lineRuns(numbers);
  const ranges = runs.slice(0, MOST_RANGES).map(([first, last]) => (first === last ? first : `${first}-${last}`));
  const more = runs.length > MOST_RANGES ? ` and ${counted(runs.length - MOST_RANGES, "more place")}` : "";
  return numbers.length === 0 ? "" : `${numbers.length === 1 ? "line" : "lines"} ${ranges.join(", ")}${more}`;
}
