import { lineHash, parseAnchors } from "../record/anchors.ts";
import type { Entry } from "../record/entry.ts";

type Anchored = Pick<Entry, "id" | "attributes">;

/** A stretch of an entry's anchored lines that stands unbroken among the added lines. */
interface Stretch<Owner> {
  entry: Owner;
  /** The anchors that it uses, named by run and position. */
  anchors: string[];
  run: string;
  lines: number[];
  /** How many of its lines say something, unlike `}`. */
  telling: number;
  /** How far it has moved since the entry was written. */
  shift: number;
  whole: boolean;
}

/** A line that is this common tells nothing on its own, and starting from each copy would take too long. */
const MOST_COPIES = 50;

/**
 * Finds by content which of `entries`, newest first, wrote each added line. It serves where the file is
 * not as the entries saw it: after a squash or a rebase, or at the edge of a shallow clone.
 */
export function alignEntries<Owner extends Anchored>(
  added: readonly { number: number; text: string }[],
  entries: readonly Owner[],
): Map<number, Owner> {
  const owners = new Map<number, Owner>();
  const used = new Set<string>();
  const placedRuns = new Map<string, number>();
  const take = (stretch: Stretch<Owner>): void => {
    for (const [at, line] of stretch.lines.entries()) {
      const anchor = stretch.anchors[at] ?? "";
      if (owners.has(line) || used.has(anchor)) continue;
      owners.set(line, stretch.entry);
      used.add(anchor);
      if (!placedRuns.has(stretch.run)) placedRuns.set(stretch.run, stretch.shift);
    }
  };
  const all = findStretches(added, entries);
  const bySize = (a: Stretch<Owner>, b: Stretch<Owner>): number =>
    b.telling - a.telling || b.lines.length - a.lines.length || Math.abs(a.shift) - Math.abs(b.shift);
  for (const stretch of all.filter(({ telling }) => telling > 0).sort(bySize)) take(stretch);
  // Trivial lines follow the rest of their run, to the nearest place.
  const distance = ({ run, shift }: Stretch<Owner>): number => Math.abs(shift - (placedRuns.get(run) ?? 0));
  const trivial = all.filter(({ telling, whole, run }) => telling === 0 && (whole || placedRuns.has(run)));
  for (const stretch of trivial.sort((a, b) => distance(a) - distance(b))) take(stretch);
  return owners;
}

function findStretches<Owner extends Anchored>(
  added: readonly { number: number; text: string }[],
  entries: readonly Owner[],
): Stretch<Owner>[] {
  const hashAt = new Map(added.map(({ number, text }) => [number, lineHash(text)]));
  const telling = new Set(added.filter(({ text }) => /[\p{L}\p{N}]{2}/u.test(text)).map(({ number }) => number));
  const linesWith = new Map<string, number[]>();
  for (const [number, hash] of hashAt) linesWith.get(hash)?.push(number) ?? linesWith.set(hash, [number]);

  const stretches: Stretch<Owner>[] = [];
  for (const entry of entries) {
    for (const { start, hashes } of parseAnchors(entry.attributes.lines)) {
      const run = `${entry.id} ${start}`;
      const reached = new Map<number, number>();
      for (const [at, hash] of hashes.entries()) {
        for (const line of nearest(linesWith.get(hash) ?? [], start + at)) {
          const shift = line - start - at;
          if ((reached.get(shift) ?? -1) >= at) continue;
          const matches = (index: number): boolean =>
            hashes[index] !== undefined && hashAt.get(start + index + shift) === hashes[index];
          let [first, last] = [at, at];
          while (matches(first - 1)) first--;
          while (matches(last + 1)) last++;
          reached.set(shift, last);
          const lines = Array.from({ length: last - first + 1 }, (_, offset) => start + first + offset + shift);
          stretches.push({
            entry,
            run,
            shift,
            lines,
            anchors: lines.map((number) => `${run} ${number - shift}`),
            telling: lines.filter((number) => telling.has(number)).length,
            whole: lines.length === hashes.length,
          });
        }
      }
    }
  }
  return stretches;
}

/** `lines` are in rising order. */
function nearest(lines: number[], to: number): number[] {
  if (lines.length <= MOST_COPIES) return lines;
  const after = lines.findIndex((line) => line >= to);
  const from = Math.max(0, (after < 0 ? lines.length : after) - MOST_COPIES / 2);
  return lines.slice(from, from + MOST_COPIES);
}
