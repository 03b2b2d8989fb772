import type { Sink, Source } from "../provider.ts";
import type { Mode } from "../session.ts";
import { type Fields, fields, list, text } from "../support/json.ts";
import type { Line, LogFormat } from "../support/lines.ts";
import { absolute } from "../support/paths.ts";
import { noProgress, type Progress, Recorder } from "../support/recorder.ts";
import { isInjected, modeOf, type Typed, typedIn } from "./prompt.ts";
import { recordToolResult, recordToolUse } from "./tools.ts";

export interface State extends Progress {
  mode: Mode;
  /** The session that the current turn's responses name, which in a fork is the original. */
  origin: string;
  /** A slash command that becomes a turn if the model responds to it. */
  command?: { id: string; prompt: string };
  /** Prompts typed while the agent works. Null in versions that save them as attachments. */
  queue: string[] | null;
}

const BOOKKEEPING =
  /^\{"type": ?"(?:api-request|file-history|call-started|declined-call|last-prompt|summary|tools-used|cost-state|ai-title|custom-title|mode"|permission-mode|atis-latch)/;
const KIND =
  /"type": ?"(?:(tool_result)|(?:bash|hook|mcp)_progress)"|"role": ?"(assistant)"|"attachment": ?\{"type": ?"(?!queued_command)/;
const RESULT_ID = /"tool_use_id": ?"([^"]*)"/g;
/** A result with none of these says only that its call succeeded. */
const TELLING_RESULT =
  /"(?:is_error": ?true|staged": ?true|bashEditDiff"|backgroundTaskId"|answers": ?\{|source": ?"user_)|\}, ?\{"type": ?"text"/;
const THINKING_IN_TAGS = /^\s*<thinking>([\s\S]*?)(?:<\/thinking>|$)/;
const SESSION_ID = /^[0-9a-f-]{36}$/;
const WRAPPED = '"data":{"message":';

export function claudeLog(source: Source, sink: Sink): LogFormat<State> {
  return {
    start: () => ({ ...noProgress(), mode: "hitl", origin: source.sessionId, queue: [] }),
    open(state): (line: Line) => boolean {
      const reader = new ClaudeReader(source, state, new Recorder(state, sink));
      return (line) => reader.read(line);
    },
  };
}

class ClaudeReader {
  private readonly isSubagent: boolean;

  constructor(
    private readonly source: Source,
    private readonly state: State,
    private readonly out: Recorder,
  ) {
    this.isSubagent = /[\\/]agent-[^\\/]*$/.test(source.file);
  }

  read(line: Line): boolean {
    const { head } = line;
    if (BOOKKEEPING.test(head)) return true;
    const kind = KIND.exec(head);
    if (kind?.[1] && this.readPlainResult(line)) return true;
    if (kind && !kind[1] && !kind[2]) return true;
    const record = (kind?.[2] && wrappedMessage(line, head)) || line.parse();
    if (!record) return false;
    this.readRecord(record);
    return (
      ["user", "assistant", "system", "attachment", "progress"].includes(text(record.type)) || "sessionId" in record
    );
  }

  /** Tool results are most of a session's bytes, and nearly all can be settled without being parsed. */
  private readPlainResult(line: Line): boolean {
    const mayHoldWords = /"content": ?"(?:The user|User has|Your questions|Permission)/.test(line.head);
    if (this.state.pending.length === 0 && !mayHoldWords) return true;
    const raw = line.raw();
    if (TELLING_RESULT.test(raw) || !/\}\s*$/.test(raw.slice(-8))) return false;
    const stamp = raw.lastIndexOf('"timestamp":');
    for (const [, id = ""] of raw.matchAll(RESULT_ID)) {
      if (!this.out.awaits(id)) continue;
      this.out.at(raw.slice(stamp, stamp + 60).split('"')[3]);
      this.out.settle(id, "done");
    }
    return true;
  }

  private readRecord(record: Fields): void {
    this.out.at(record.timestamp);
    if (record.cwd) this.state.cwd = absolute(text(record.cwd));
    if (record.entrypoint) this.state.queue = null;
    if (record.type === "assistant") this.readAssistant(record);
    else if (record.type === "user") this.readUser(record);
    else if (record.type === "attachment") this.readAttachment(record);
    else if (record.type === "queue-operation") this.readQueue(record);
    else if (record.subtype === "local_command") this.state.command = undefined;
    else if (record.type === "progress" && fields(record.data).type === "agent_progress") {
      this.readRecord({ ...fields(fields(record.data).message), isSidechain: true });
    }
  }

  private readAssistant(record: Fields): void {
    const message = fields(record.message);
    if (message.model === "<synthetic>" || record.isApiErrorMessage) return;
    if (!record.isSidechain) this.describeTurn(record, text(message.model));
    this.out.remark("reply", message.content);
    for (const item of list(message.content)) {
      const block = fields(item);
      if (block.type === "text") this.readText(text(block.text));
      else if (block.type === "thinking") this.out.remark("thinking", block.thinking);
      else if (block.type === "tool_use") {
        const call = { id: text(block.id), time: this.state.time, cwd: this.state.cwd };
        recordToolUse(this.out, call, text(block.name), fields(block.input));
      }
    }
  }

  /** With thinking turned off, some models think in tags at the start of their reply. */
  private readText(words: string): void {
    const [tagged = "", thought] = THINKING_IN_TAGS.exec(words) ?? [];
    this.out.remark("thinking", thought);
    this.out.remark("reply", words.slice(tagged.length));
  }

  private describeTurn(response: Fields, model: string): void {
    if (this.state.command) this.startTurn(this.state.command.id, this.state.command);
    this.out.model(model);
    const origin = text(response.requestSessionId ?? fields(response.forkedFrom).sessionId ?? response.sessionId);
    if (origin === this.state.origin || !SESSION_ID.test(origin)) return;
    this.state.origin = origin;
    this.out.detail({ origin });
  }

  private readUser(record: Fields): void {
    const { content } = fields(record.message);
    const results = list(content)
      .map(fields)
      .filter((block) => block.type === "tool_result");
    for (const block of results) recordToolResult(this.out, record, block, this.state.cwd);
    if (record.isMeta) return;
    if (results.length > 0) {
      // A person who approves a call may add a note, which stands beside its result.
      if (!this.isSubagent && !record.isSidechain) this.out.remark("feedback", typedIn(content)?.prompt);
      return;
    }
    if (this.isSubagent) this.out.task();
    if (this.isSubagent || record.isSidechain) return;
    this.state.command = undefined;
    const typed = isInjected(record) ? undefined : typedIn(content);
    if (!typed) return;
    this.state.mode = modeOf(record);
    if (typed.builtIn) this.state.command = { id: this.turnId(record), prompt: typed.prompt };
    else this.startTurn(this.turnId(record), typed);
  }

  private readAttachment(record: Fields): void {
    const attachment = fields(record.attachment);
    const isPrompt = attachment.type === "queued_command" && (attachment.commandMode ?? "prompt") === "prompt";
    const typed = isPrompt && !isInjected(attachment) ? typedIn(attachment.prompt) : undefined;
    if (!typed || this.isSubagent) return;
    if (attachment.origin) this.state.mode = "hitl";
    this.state.queue = null;
    this.startTurn(this.turnId(record), typed, true);
  }

  /** Early versions note only that a prompt was queued, and that it left the queue for the running turn. */
  private readQueue(record: Fields): void {
    const { queue } = this.state;
    if (!queue) return;
    if (record.operation === "enqueue") queue.push(typedIn(record.content)?.prompt ?? "");
    else if (record.operation === "dequeue") queue.shift();
    else {
      const typed = typedIn(queue.splice(0).filter((prompt) => !prompt.startsWith("/")));
      if (typed && record.operation === "remove") this.startTurn(this.turnId(record), typed, true);
    }
  }

  private turnId(record: Fields): string {
    const uuid = text(record.uuid);
    return uuid && uuid !== "REDACTED" ? uuid : `at-${this.state.time}`;
  }

  private startTurn(id: string, typed: Typed, queued?: true): void {
    this.state.command = undefined;
    this.state.origin = this.source.sessionId;
    this.out.turn({ id, prompt: typed.prompt, mode: this.state.mode, ...(queued && { queued }) });
    this.out.remark("plan", typed.plan);
  }
}

/** A subagent's response in a progress record, without the copy of its task and history that follows. */
function wrappedMessage(line: Line, head: string): Fields | undefined {
  const start = head.indexOf(WRAPPED);
  const end = start < 0 ? -1 : line.indexOf(',"normalizedMessages":');
  const message = end < 0 ? undefined : line.parse(start + WRAPPED.length, end);
  return message && { ...message, isSidechain: true };
}
