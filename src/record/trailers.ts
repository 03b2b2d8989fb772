/** The four trailers of the QAC convention, in the order they are written. */
export const TRAILER_KEYS = ["Agent", "Mode", "What", "Why"] as const;

export type Trailers = Partial<Record<(typeof TRAILER_KEYS)[number], string>>;

/** The longest trailer line, key included. */
export const TRAILER_WIDTH = 100;

/** Ends a What or Why that a model worded. */
export const MODEL_WRITTEN = " (model-written)";

export function formatTrailers(trailers: Trailers): string {
  return TRAILER_KEYS.map((key) => (trailers[key] ? `${key}: ${trailers[key]}\n` : "")).join("");
}

/** Picks ours out of a trailer block that git has parsed, one unfolded trailer per line. The last of a key wins. */
export function parseTrailers(block: string): Trailers {
  const trailers: Trailers = {};
  for (const [, name = "", value = ""] of block.matchAll(/^([\w-]+)\s*:[ \t]*(\S.*)$/gm)) {
    const key = TRAILER_KEYS.find((known) => known.toLowerCase() === name.toLowerCase());
    if (key) trailers[key] = value.trim();
  }
  return trailers;
}
