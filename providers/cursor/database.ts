import type { Search, Sink, Source } from "../provider.ts";
import { argumentsOf, type Fields, fields, list, parseFields, text } from "../support/json.ts";
import { noProgress, Recorder } from "../support/recorder.ts";
import { type Database, withDatabase } from "../support/sqlite/database.ts";
import { stepsOf } from "./tools.ts";

const TABLE = "cursorDiskKV";
const CHAT = "composerData:";
/** The editor replaces a chat's row whenever it saves it, so the last rows are the latest. */
const MOST_RECENT = 16;

/** Nothing certain ties a chat to a folder, so one that does not name a root counts as begun elsewhere. */
export function recentComposers(file: string, search: Search): Source[] {
  return withDatabase(file, (database) => {
    const chats = [...database.range(TABLE, "key", CHAT, `${CHAT}~`)].sort((a, b) => b.rowid - a.rowid);
    const found: Source[] = [];
    // Asked for all there is, as by a backfill, it looks at every chat.
    for (const { key, rowid, row } of search.since > 0 ? chats.slice(0, MOST_RECENT) : chats) {
      const json = String(row().value ?? "");
      const modified = Number((/"lastUpdatedAt": ?(\d+)/.exec(json) ?? /"createdAt": ?(\d+)/.exec(json))?.[1] ?? 0);
      const isRecent =
        modified >= search.elsewhereSince ||
        (modified >= search.since && search.roots.some((root) => json.includes(root)));
      if (isRecent && modified > 0)
        found.push({
          sessionId: key.slice(CHAT.length),
          file,
          modified,
          version: `${rowid}:${modified}:${json.length}`,
        });
    }
    return found;
  });
}

/** Gives the number of calls that set out to edit, refused and failed ones too. */
export function readComposer(file: string, id: string, sink: Sink): number {
  const { chat, bubbles } = withDatabase(file, (database) => {
    const chat = valueAt(database, CHAT + id);
    const ids = list(chat.fullConversationHeadersOnly).map((header) => text(fields(header).bubbleId));
    return { chat, bubbles: ids.map((bubbleId) => slim(bubbleId, valueAt(database, `bubbleId:${id}:${bubbleId}`))) };
  });
  const progress = { ...noProgress(), cwd: text(fields(fields(chat.workspaceIdentifier).uri).fsPath) };
  const out = new Recorder(progress, sink);
  out.at(chat.createdAt);
  let edits = 0;
  for (const { bubbleId, type, words, createdAt, model, thinking, tool, input } of bubbles) {
    out.at(createdAt);
    if (type === 1 && words.trim()) {
      if (!createdAt) out.nextSecond(0);
      const named = [model, text(fields(chat.modelConfig).modelName)].find((name) => name && name !== "default");
      out.turn({
        id: bubbleId,
        prompt: words.trim(),
        mode: "hitl",
        model: named,
        ...(!createdAt && { undated: "steps" }),
      });
      continue;
    }
    out.remark("thinking", thinking);
    out.remark("reply", words);
    const steps = stepsOf(out.nextCall(bubbleId), text(tool.name), input);
    if (steps.some(({ kind }) => kind === "edit")) edits++;
    if (tool.userDecision === "rejected" || tool.status === "cancelled") continue;
    out.finished(steps, tool.status === "error" ? "failed" : "unknown");
  }
  return edits;
}

interface Bubble {
  bubbleId: string;
  type: unknown;
  words: string;
  createdAt: unknown;
  model: string;
  thinking: unknown;
  tool: Fields;
  input: Fields;
}

/** Keeps no tool output and no attached file. */
function slim(bubbleId: string, bubble: Fields): Bubble {
  const { name, status, userDecision, rawArgs, params } = fields(bubble.toolFormerData);
  const { relativeWorkspacePath, ...rest } = argumentsOf(params);
  // The model may give a relative path; the editor's own, despite its name, is absolute.
  const path = /^(?:[A-Za-z]:)?[\\/]/.test(text(relativeWorkspacePath))
    ? { path: relativeWorkspacePath }
    : { relativeWorkspacePath };
  return {
    bubbleId,
    type: bubble.type,
    words: text(bubble.text),
    createdAt: bubble.createdAt,
    model: text(fields(bubble.modelInfo).modelName),
    thinking: fields(bubble.thinking).text,
    tool: { name, status, userDecision },
    input: { ...rest, ...argumentsOf(rawArgs), ...path },
  };
}

function valueAt(database: Database, key: string): Fields {
  const [row] = database.where(TABLE, "key", key);
  return parseFields(String(row?.value ?? "")) ?? {};
}
