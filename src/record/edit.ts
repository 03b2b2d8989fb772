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
