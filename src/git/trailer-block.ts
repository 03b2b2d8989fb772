export interface Trailer {
  key: string;
  value: string;
}

/**
 * The block as it was written. With any option, git would rename keys by the user's `trailer.*`
 * settings, which it matches by prefix: one for Model takes Mode.
 */
export const TRAILER_BLOCK = "%(trailers)";

/** One trailer to a line, empty ones too, and without the other lines that a block may hold. */
export function unfolded(block: readonly string[]): string[] {
  const lines = block
    .join("\n")
    .replace(/\s*\n[ \t]+(?=\S)/g, " ")
    .split("\n");
  return lines.filter((line) => /^[\w-]+[ \t]*:/.test(line)).map((line) => line.trimEnd());
}

export function parseTrailerBlock(block: readonly string[]): Trailer[] {
  return unfolded(block).flatMap((line) => {
    const [, key, value] = /^([\w-]+)\s*:\s*(.*)$/.exec(line) ?? [];
    return key && value ? [{ key, value }] : [];
  });
}
