import { appendFileSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";

/** Each line starts a new one too, so that a write cut short by a kill costs only itself. */
export function appendJsonLines(file: string, values: readonly object[]): void {
  mkdirSync(dirname(file), { recursive: true });
  appendFileSync(file, `\n${values.map((value) => JSON.stringify(value)).join("\n")}\n`);
}

/** The lines that hold a JSON object. Any other is passed over. */
export function parseJsonLines(text: string): Record<string, unknown>[] {
  return text.split("\n").flatMap((line) => {
    try {
      return line.startsWith("{") ? [JSON.parse(line)] : [];
    } catch {
      return [];
    }
  });
}
