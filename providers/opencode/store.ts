import type { Search, Sink, Source } from "../provider.ts";
import { type Fields, fields, list, parseFields, text } from "../support/json.ts";
import { absolute, isNear } from "../support/paths.ts";
import { type Database, type Row, withDatabase } from "../support/sqlite/database.ts";
import { type Message, recordSession } from "./messages.ts";

/** 2.x copies the sessions of 1.x under the same ids, and both may go on using one file. */
const SESSION_TABLES = ["session", "session_v2"];
const DEEPEST_SUBAGENT = 8;

export function sessionsIn(file: string, state: { modified: number; version: string }, search: Search): Source[] {
  const rows = withDatabase(file, (database) => SESSION_TABLES.flatMap((table) => database.all(table)));
  const newest = rows.reduce((time, row) => Math.max(time, Number(row.time_updated)), 0);
  // A session's own time may lag behind its messages, so the latest one takes the file's.
  const modifiedOf = ({ time_updated: own }: Row): number =>
    Number(own) === newest ? Math.max(newest, state.modified) : Number(own);
  const running = search.env.OPENCODE_SESSION_ID;
  const recent = rows.filter((row) => {
    const modified = modifiedOf(row);
    if (modified >= search.elsewhereSince || (running !== undefined && row.id === running)) return true;
    return modified >= search.since && isNear(absolute(text(row.directory)), search.roots);
  });
  if (recent.length === 0) return [];
  const byId = new Map(rows.map((row) => [text(row.id), row]));
  const found = new Map<string, Source>();
  for (const row of recent.sort((a, b) => modifiedOf(a) - modifiedOf(b))) {
    let top = row;
    for (let depth = 0; depth < DEEPEST_SUBAGENT; depth++) top = byId.get(text(top.parent_id)) ?? top;
    const [sessionId, created] = [text(top.id), Number(top.time_created)];
    found.set(sessionId, { sessionId, file, modified: modifiedOf(row), created, version: state.version });
  }
  return [...found.values()];
}

/** Rows are changed in place, so there is no cursor. */
export function read({ file, sessionId }: Source, sink: Sink): undefined {
  const sessions = withDatabase(file, (database) => {
    const ids = new Set([sessionId]);
    // A set is walked in insertion order, so the subagents of subagents are found too.
    for (const id of ids)
      for (const table of SESSION_TABLES)
        for (const child of database.where(table, "parent_id", id)) ids.add(text(child.id));
    return [...ids].map((id) => storedSession(database, id));
  });
  sink.restart();
  for (const [at, session] of sessions.entries()) recordSession(sink, { ...session, isSubagent: at > 0 });
}

function storedSession(database: Database, id: string): { cwd: string; unattended: boolean; messages: Message[] } {
  const [[old], [current]] = [[...database.where("session", "id", id)], [...database.where("session_v2", "id", id)]];
  const versions = [current && kept(messagesOfV2(database, id), current), old && kept(messagesOfV1(database, id), old)];
  const isOldNewer = Number(old?.time_updated ?? 0) > Number(current?.time_updated ?? 0);
  return {
    cwd: absolute(text((current ?? old)?.directory)),
    // `opencode run` forbids the tools that need a person. Only 1.x says so.
    unattended: /"question"[^}]*"deny"/.test(text(old?.permission)),
    messages: (isOldNewer ? versions[1] : versions[0]) ?? versions[1] ?? [],
  };
}

/** `/undo` restores the files and marks the first message that no longer counts. */
function kept(messages: Message[], { revert }: Row): Message[] {
  const undone = messages.findIndex(({ id }) => id === parseFields(text(revert))?.messageID);
  return undone < 0 ? messages : messages.slice(0, undone);
}

function messagesOfV1(database: Database, id: string): Message[] {
  const rows = [...database.where("message", "session_id", id)].sort(
    (a, b) => Number(a.time_created) - Number(b.time_created) || byId(a, b),
  );
  return rows.map((row) => {
    const data = dataOf(row);
    const parts = [...database.where("part", "message_id", text(row.id))].sort(byId).map((part) => slim(dataOf(part)));
    const changed = parts.flatMap((part) => (part.type === "patch" ? list(part.files).map(text) : []));
    return {
      id: text(row.id),
      role: text(data.role),
      time: Number(row.time_created),
      model: text(data.modelID),
      parts,
      changed,
    };
  });
}

function messagesOfV2(database: Database, id: string): Message[] {
  const rows = [...database.where("session_message", "session_id", id)].sort((a, b) => Number(a.seq) - Number(b.seq));
  return rows.map((row) => {
    const data = dataOf(row);
    const apart = [...database.where("session_part", "message_id", text(row.id))].sort(
      (a, b) => Number(a.ordinal) - Number(b.ordinal),
    );
    const content =
      apart.length > 0 ? apart.map((part) => ({ type: part.type, ...dataOf(part) })) : list(data.content).map(fields);
    return {
      id: text(row.id),
      role: text(row.type),
      time: Number(row.time_created),
      model: text(fields(data.model).id),
      parts: row.type === "user" ? [{ type: "text", text: data.text }] : content.map(slim),
      changed: list(fields(data.snapshot).files).map(text),
      typed: "agents" in data,
    };
  });
}

/** Keeps no tool output. */
function slim(part: Fields): Fields {
  const { status, input, error, time, metadata } = fields(part.state);
  return part.type === "tool" ? { ...part, state: { status, input, error, time, exit: fields(metadata).exit } } : part;
}

function dataOf(row: Row): Fields {
  return parseFields(text(row.data)) ?? {};
}

function byId(a: Row, b: Row): number {
  return text(a.id) < text(b.id) ? -1 : 1;
}
