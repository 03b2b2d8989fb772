/** Consecutive lines that an entry explains: where they stood when it was written, and what they said. */
export interface AnchorRun {
  /** The first line's number, from 1. */
  start: number;
  hashes: string[];
}

const HASH_LENGTH = 4;
const HASH_RANGE = 36 ** HASH_LENGTH;

/** FNV-1a over the line's UTF-16 units, leaving out ASCII white space, so that re-indenting changes nothing. */
export function lineHash(line: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < line.length; at++) {
    const unit = line.charCodeAt(at);
    if (unit !== 0x20 && (unit < 0x09 || unit > 0x0d) && unit !== 0xfeff) hash = Math.imul(hash ^ unit, 0x01000193);
  }
  return ((hash >>> 0) % HASH_RANGE).toString(36).padStart(HASH_LENGTH, "0");
}

/** Groups numbered lines, given in order, into runs. */
export function anchorRuns(lines: readonly { number: number; text: string }[]): AnchorRun[] {
  const runs: AnchorRun[] = [];
  for (const { number, text } of lines) {
    const last = runs.at(-1);
    if (last && last.start + last.hashes.length === number) last.hashes.push(lineHash(text));
    else runs.push({ start: number, hashes: [lineHash(text)] });
  }
  return runs;
}

/** The value of an entry's `lines` attribute, such as `42:0k3f9zq1,60:77ab`. */
export function formatAnchors(runs: readonly AnchorRun[]): string {
  return runs.map(({ start, hashes }) => `${start}:${hashes.join("")}`).join(",");
}

/** Runs in any other form are passed over. */
export function parseAnchors(value: string | undefined): AnchorRun[] {
  return (value ?? "").split(",").flatMap((run) => {
    const [, start, hashes] = /^(\d+):([0-9a-z]+)$/.exec(run) ?? [];
    if (!hashes || hashes.length % HASH_LENGTH !== 0) return [];
    return [{ start: Number(start), hashes: hashes.match(/.{4}/g) ?? [] }];
  });
}

/** The hashes of all lines that the entries explain. */
export function anchoredHashes(entries: readonly { attributes: Record<string, string> }[]): Set<string> {
  return new Set(entries.flatMap(({ attributes }) => parseAnchors(attributes.lines)).flatMap(({ hashes }) => hashes));
}
