/** Session files are outside data in formats that change. These readers give an empty value for a wrong type. */
export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function fields(value: unknown): Fields {
  return isFields(value) ? value : {};
}

export function list(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function text(value: unknown): string {
  return typeof value === "string" ? value : "";
}

/** The texts of a message's content, which is a string or a list of blocks. */
export function texts(content: unknown): string[] {
  const blocks = typeof content === "string" ? [content] : list(content);
  return blocks.map((block) => text(block) || text(fields(block).text)).filter(Boolean);
}

/** Milliseconds, from a number or an ISO date. */
export function timeOf(value: unknown): number | undefined {
  const time = typeof value === "number" ? value : Date.parse(text(value));
  return Number.isFinite(time) ? time : undefined;
}

export function parseFields(json: string): Fields | undefined {
  try {
    const value: unknown = JSON.parse(json);
    return isFields(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** A tool call's arguments, saved as an object or as JSON in a string. Any other string becomes `input`. */
export function argumentsOf(value: unknown): Fields {
  return typeof value === "string" ? (parseFields(value) ?? { input: value }) : fields(value);
}

/** The first string under `key` in JSON that may be cut short. */
export function stringIn(json: string, key: string): string {
  const literal = new RegExp(`"${key}":\\s*("(?:[^"\\\\]|\\\\.)*")`).exec(json)?.[1];
  return literal ? text(parseFields(`{"value":${literal}}`)?.value) : "";
}
