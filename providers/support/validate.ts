import type { SessionEvent, Source } from "../provider.ts";
import { type Fields, isFields } from "./json.ts";

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === "string";
const isName: Check = (value) => typeof value === "string" && value !== "";
const isTime: Check = (value) => typeof value === "number" && value >= 0 && value < 2.5e14;
const isPath: Check = (value) => typeof value === "string" && /^(?:[A-Z]:)?\//.test(value);
const oneOf =
  (...choices: unknown[]): Check =>
  (value): boolean =>
    choices.includes(value);
const optional =
  (check: Check): Check =>
  (value): boolean =>
    value === undefined || check(value);
const listOf =
  (check: Check): Check =>
  (value): boolean =>
    Array.isArray(value) && value.every(check);
const isMode = oneOf("hitl", "autonomous");
const isChange: Check = (value) =>
  isFields(value) && isPath(value.path) && [value.added, value.removed].every(optional(isText));

const SOURCE: Record<string, Check> = {
  sessionId: isName,
  file: isName,
  modified: isTime,
  version: isName,
  created: optional(isTime),
  size: optional(isTime),
};

const EVENTS: Record<SessionEvent["kind"], Record<string, Check>> = {
  turn: {
    id: isName,
    time: isTime,
    prompt: isText,
    mode: isMode,
    model: optional(isText),
    undated: oneOf(undefined, "steps", "all"),
  },
  task: { time: isTime, turnId: optional(isText) },
  detail: { model: optional(isText), mode: optional(isMode), origin: optional(isText) },
  remark: { role: oneOf("reply", "thinking", "plan", "intent", "feedback"), time: isTime, text: isText },
  edit: {
    id: isText,
    time: isTime,
    path: isPath,
    action: oneOf("write", "update", "delete"),
    movedFrom: optional(isPath),
    added: isText,
    removed: isText,
    outcome: oneOf("done", "unknown"),
  },
  command: {
    id: isText,
    time: isTime,
    text: isText,
    cwd: isText,
    outcome: oneOf("done", "failed", "unknown"),
    changes: optional(listOf(isChange)),
  },
  result: {
    id: isText,
    outcome: oneOf("done", "failed", "void"),
    time: optional(isTime),
    changes: optional(listOf(isChange)),
  },
  changes: { turnId: isText, time: isTime, paths: listOf(isPath) },
};

/** Throws, naming the field, unless the value is as the contract says. */
export function checkedSource(value: unknown): Source {
  return checked("a source", value, SOURCE) as unknown as Source;
}

export function checkedEvent(value: unknown): SessionEvent {
  const kind = isFields(value) ? String(value.kind) : "";
  if (!Object.hasOwn(EVENTS, kind)) throw new Error(`an event has the unknown kind '${kind}'`);
  return checked(`an event of kind '${kind}'`, value, EVENTS[kind as SessionEvent["kind"]]) as unknown as SessionEvent;
}

/** It goes into entries, trailers and folder names. */
export function checkedName(name: unknown): string {
  if (typeof name === "string" && /^[a-z][a-z\d-]{0,39}$/.test(name) && name !== "human") return name;
  throw new Error("its name must be lower-case letters, digits and hyphens, and not 'human'");
}

function checked(what: string, value: unknown, checks: Record<string, Check>): Fields {
  if (!isFields(value)) throw new Error(`${what} is not an object`);
  const bad = Object.keys(checks).find((field) => !checks[field]?.(value[field]));
  if (bad) throw new Error(`${what} has a bad '${bad}'`);
  return value;
}
