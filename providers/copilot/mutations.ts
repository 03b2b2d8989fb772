import type { Sink } from "../provider.ts";
import { type Fields, fields, isFields, list } from "../support/json.ts";
import { readWhole } from "../support/lines.ts";

/** Changes to the draft in the input box, and to context that the editor attached. */
const NOISE =
  /^\{"kind":[123],"k":\["(?:inputState|pendingRequests|requests",\d+,"(?:variableData|contentReferences))"/;
const UNSAFE_KEYS: unknown[] = ["__proto__", "constructor", "prototype"];

/** The chat that a log of mutations adds up to. `slim` may cut each value down as it is read. */
export function replayMutations(file: string, sink: Pick<Sink, "shouldStop">, slim: (value: unknown) => void): Fields {
  let chat: Fields = {};
  readWhole(file, sink, (line) => {
    if (NOISE.test(line.head)) return true;
    const mutation = line.parse() ?? {};
    slim(mutation.v);
    if (mutation.kind === 0) chat = fields(mutation.v);
    else apply(chat, mutation);
    return typeof mutation.kind === "number";
  });
  return chat;
}

function apply(chat: Fields, { kind, k, v: value, i: cut }: Fields): void {
  const path = list(k).map(String);
  const key = path.at(-1);
  if (key === undefined || path.some((part) => UNSAFE_KEYS.includes(part))) return;
  const holder = path.slice(0, -1).reduce<unknown>((at, part) => (isHolder(at, part) ? at[part] : undefined), chat);
  if (!isHolder(holder, key)) return;
  if (kind === 1) holder[key] = value;
  else if (kind === 3) holder[key] = undefined;
  else if (kind === 2)
    holder[key] = [...list(holder[key]).slice(0, typeof cut === "number" ? cut : undefined), ...list(value)];
}

/** An object, or an array that has or would gain this index. */
function isHolder(value: unknown, key: string): value is Fields {
  return isFields(value) || (Array.isArray(value) && /^\d+$/.test(key) && Number(key) <= value.length);
}
