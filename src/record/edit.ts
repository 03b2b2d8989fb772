import { type Entry, timeOf } from "./entry.ts";
import { parseRecord } from "./parse.ts";

/** The text of a record file without those entries. All else in it stays as it is. */
export function withoutEntries(text: string, ids: ReadonlySet<string>): string {
  if (ids.size === 0) return text;
  const lines = text.split("\n");
  const unwanted = parseRecord(text).entries.filter(({ id }) => ids.has(id));
  for (const { line, source } of unwanted.toReversed()) {
    const start = line - 1;
    const end = start + source.split("\n").length;
    // The blank line that set it apart goes with it.
    if (lines[end] === "" && end < lines.length - 1) lines.splice(start, end + 1 - start);
    else if (lines[start - 1] === "") lines.splice(start - 1, end + 1 - start);
    else lines.splice(start, end - start);
  }
  return lines.join("\n");
}

/** The text of a record file with each of `entries` placed by its date, unless it is there already. */
export function withEntries(text: string, entries: readonly Entry[]): string {
  const present = parseRecord(text).entries;
  const known = new Set(present.map(({ id }) => id));
  const lines = text === "" ? [] : text.replace(/\n$/, "").split("\n");
  const above = new Map<number, string[]>();
  for (const entry of entries.toSorted((a, b) => timeOf(b) - timeOf(a))) {
    if (known.has(entry.id)) continue;
    known.add(entry.id);
    const at = (present.find((other) => timeOf(other) <= timeOf(entry))?.line ?? lines.length + 1) - 1;
    above.set(at, [...(above.get(at) ?? []), entry.source]);
  }
  const body = lines.map((line, at) => [...(above.get(at) ?? []), line].join("\n\n")).join("\n");
  const whole = [body, ...(above.get(lines.length) ?? [])].filter(Boolean).join("\n\n");
  return whole && `${whole}\n`;
}
