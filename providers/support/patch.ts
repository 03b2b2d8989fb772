import type { Command, Edit } from "../session.ts";
import { absolute } from "./paths.ts";

/** What the steps of one tool call have in common. */
export interface Call {
  id: string;
  time: number;
  cwd: string;
}

export function editOf(call: Call, path: string, action: Edit["action"], added: string, removed: string = ""): Edit {
  const { id, time, cwd } = call;
  return { kind: "edit", id, time, path: absolute(path, cwd), action, added, removed, outcome: "unknown" };
}

const NOT_ADDED = /\n(?!\+)[^\n]*/g;
const NOT_REMOVED = /\n(?!-)[^\n]*/g;

/** The text on each side of some hunks, without their context. */
export function changedLines(hunks: string): { added: string; removed: string } {
  const side = (others: RegExp, sign: string): string => {
    const lines = `\n${hunks}`.replace(others, "");
    return lines && `${lines.slice(2).replaceAll(`\n${sign}`, "\n")}\n`;
  };
  return { added: side(NOT_ADDED, "+"), removed: side(NOT_REMOVED, "-") };
}

const ACTIONS = { Add: "write", Update: "update", Delete: "delete" } as const;
const FILE_HEADER = /\n\*\*\* (Add|Update|Delete) File: (.*)(?:\n\*\*\* Move to: (.+))?/g;

/** The edits in a patch of the `*** Begin Patch` format, which OpenAI's models write in every client. */
export function patchEdits(call: Call, patch: string): Edit[] {
  const lines = `\n${patch.replaceAll("\r\n", "\n")}`;
  const headers = [...lines.matchAll(FILE_HEADER)];
  return headers.flatMap(({ 0: header, 1: verb, 2: path, 3: target, index }, at) => {
    if (!path || (verb !== "Add" && verb !== "Update" && verb !== "Delete")) return [];
    const { added, removed } = changedLines(lines.slice(index + header.length, headers[at + 1]?.index));
    const edit = editOf(call, path.trim(), ACTIONS[verb], added, removed);
    return target ? { ...edit, path: absolute(target.trim(), call.cwd), movedFrom: edit.path } : edit;
  });
}

const PATCH_START = /(?:^|[\s;&])apply_?patch\s+(?:<<-?\s*\S+\s+|['"])?(?=\*\*\* Begin Patch)/;
const PATCH_END = /\n\*\*\* End Patch['"]?(?:\s*\n\w+(?=\n|$))?/;
const LEADING_CD = /^\s*cd\s+(?:"([^"]+)"|'([^']+)'|(\S+))\s*&&?\s*$/;

/** A shell command as steps. A patch that it hands to `apply_patch` becomes edits. */
export function shellSteps(call: Call, text: string): (Edit | Command)[] {
  const command: Command = { kind: "command", id: call.id, time: call.time, text, cwd: call.cwd, outcome: "unknown" };
  const start = text.includes("*** Begin Patch") ? PATCH_START.exec(text) : null;
  const end = start && PATCH_END.exec(text);
  if (!start || !end) return text ? [command] : [];
  const before = text.slice(0, start.index);
  const folder = LEADING_CD.exec(before)?.slice(1).find(Boolean);
  const cwd = folder ? absolute(folder, call.cwd) : call.cwd;
  const patch = text.slice(start.index + start[0].length, end.index);
  const alone = (folder || !before.trim()) && !text.slice(end.index + end[0].length).trim();
  // Among other commands, the exit status does not tell how the patch fared.
  return alone
    ? patchEdits({ ...call, cwd }, patch)
    : [...patchEdits({ ...call, cwd, id: `${call.id}:patch` }, patch), command];
}
