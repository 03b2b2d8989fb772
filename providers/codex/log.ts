import type { Sink } from "../provider.ts";
import type { Mode } from "../session.ts";
import { type Fields, fields, parseFields, text, texts, timeOf } from "../support/json.ts";
import type { Line, LogFormat } from "../support/lines.ts";
import { type Call, shellSteps } from "../support/patch.ts";
import { absolute } from "../support/paths.ts";
import { noProgress, type Progress, Recorder } from "../support/recorder.ts";
import { typedIn } from "./prompt.ts";
import { answersIn, appliedEdits, commandText, lookIn, outcomeOf, recordCall, scriptId } from "./tools.ts";

export interface State extends Progress {
  thread: string;
  isSubagent: boolean;
  mode: Mode;
  /** The id of the running turn, until a prompt takes it. */
  turnId: string;
  /** A prompt came since the turn started, so another one interrupts. */
  busy: boolean;
  /** Lines before this ordinal copy the parent's history. */
  firstOwnOrdinal: number;
  /** Within such a copy, in a version that has no ordinals. */
  copying: boolean;
  /** Calls already told, which the client reports again when they end. */
  told: string[];
}

const HEAD = 240;
/** Prompts, replies and reasoning are read from the events, so their twins among the response items are noise too. */
const NOISE =
  /"type": ?"(?:token_usage_record|world_state|compacted|(?:response_item|event_msg)", ?"payload": ?\{"type": ?"(?:message|reasoning|token_count|additional_tools|thread_settings_applied))"/;
const CALL_END =
  /^\{"timestamp":"([^"]*)","type":"event_msg","payload":\{"type":"(exec_command|patch_apply)_end","call_id":"([^"]*)"/;
const CALL_OUTPUT = /^[^{]*\{[^{]*\{"type":"(?:function|custom_tool)_call_output","call_id":"([^"]*)"/;
const RECORD_TYPES = ["session_meta", "turn_context", "event_msg", "response_item"];
/** A copied history is written in one go; the thread's own first record comes later than this. */
const COPY_PAUSE = 250;
const TIME_ORDERED_ID = /^[0-9a-f]{8}-[0-9a-f]{4}-7/;
const MOST_TOLD = 64;

export function rolloutLog(sink: Sink): LogFormat<State> {
  return {
    start: () => ({
      ...noProgress(),
      thread: "",
      isSubagent: false,
      mode: "hitl",
      turnId: "",
      busy: false,
      firstOwnOrdinal: 0,
      copying: false,
      told: [],
    }),
    open(state): (line: Line) => boolean {
      const reader = new RolloutReader(state, new Recorder(state, sink));
      return (line) => reader.read(line);
    },
  };
}

class RolloutReader {
  /** Calls that only looked at files. */
  private readonly looks = new Set<string>();

  constructor(
    private readonly state: State,
    private readonly out: Recorder,
  ) {}

  read(line: Line): boolean {
    const start = line.raw(0, HEAD);
    if (NOISE.test(start) || this.readKnownEnd(line, start) || this.passOver(line, start)) return true;
    const record = (start.includes('"function_call_output"') && withoutOutput(line)) || line.parse();
    if (!record || !RECORD_TYPES.includes(text(record.type))) return false;
    const payload = fields(record.payload);
    const copied = this.isCopied(record, payload);
    this.out.at(record.timestamp);
    if (copied) return true;
    if (record.type === "session_meta") this.readMeta(payload);
    else if (record.type === "turn_context") this.readContext(payload);
    else if (record.type === "event_msg") this.readEvent(payload);
    else this.readResponseItem(payload);
    return true;
  }

  /** The end of a call that was told already repeats its text and output, and only its outcome is news. */
  private readKnownEnd(line: Line, start: string): boolean {
    const [, time, kind, id = ""] = CALL_END.exec(start) ?? [];
    if (!kind || !this.state.told.includes(id)) return false;
    if (kind === "exec_command" && this.looks.has(id)) return true;
    const end = line.raw(Math.max(0, line.length - 40));
    if (!end.endsWith('"status":"completed"}}') || (kind === "patch_apply" && !this.out.awaits(id))) return false;
    if (kind === "exec_command" && line.indexOf('"exit_code":0,') < 0) return false;
    this.out.at(time);
    this.out.settle(id, "done");
    return true;
  }

  /** Codex reads files through the shell, so most of its calls and their output are of no interest. */
  private passOver(line: Line, start: string): boolean {
    const answered = CALL_OUTPUT.exec(start)?.[1];
    if (answered) {
      const isSettled = !this.out.awaits(answered) && !this.out.awaits(scriptId(answered));
      return this.looks.has(answered) || (isSettled && !this.state.copying && holdsNoAnswers(start));
    }
    const id = start.includes('"name":"exec_command"') ? lookIn(line.head) : undefined;
    if (!id) return false;
    this.looks.add(id);
    this.tell(id);
    return true;
  }

  private tell(id: string): void {
    if (this.state.told.push(id) > MOST_TOLD) this.state.told.shift();
  }

  private isCopied(record: Fields, payload: Fields): boolean {
    const { state } = this;
    if (typeof record.ordinal === "number" && state.firstOwnOrdinal > 0) return record.ordinal < state.firstOwnOrdinal;
    if (!state.copying) return false;
    const turnId = payload.type === "task_started" ? text(payload.turn_id) : "";
    const paused = (timeOf(record.timestamp) ?? 0) - state.time > COPY_PAUSE;
    state.copying = TIME_ORDERED_ID.test(turnId) ? turnId < state.thread : !paused;
    return state.copying;
  }

  private readMeta(meta: Fields): void {
    const { state } = this;
    if (state.thread) {
      state.copying = text(meta.id) !== state.thread;
      return;
    }
    state.thread = text(meta.id);
    state.cwd = absolute(text(meta.cwd));
    state.isSubagent = Boolean(meta.parent_thread_id ?? fields(fields(meta.source).subagent).thread_spawn);
    state.mode = meta.source === "exec" || meta.originator === "codex_exec" ? "autonomous" : "hitl";
    if (typeof meta.subagent_history_start_ordinal === "number")
      state.firstOwnOrdinal = meta.subagent_history_start_ordinal;
  }

  private readContext(context: Fields): void {
    if (context.cwd) this.state.cwd = absolute(text(context.cwd));
    // Between the start of a turn and its prompt, the context is of a turn that is not open yet.
    if (this.state.turnId) this.state.model = text(context.model);
    else this.out.model(text(context.model));
  }

  private readEvent(event: Fields): void {
    const { type } = event;
    if (type === "item_completed") this.readItem(fields(event.item), timeOf(event.started_at_ms));
    else if (type === "task_started") this.startTask(event);
    else if (type === "task_complete" || type === "turn_aborted") this.state.busy = false;
    else if (type === "user_message") this.readPrompt(event.message);
    else if (type === "agent_message") this.readReply(text(event.message));
    else if (type === "agent_reasoning") this.out.remark("thinking", event.text);
    else if (type === "patch_apply_end") this.readChange(text(event.call_id), event);
    else if (type === "exec_command_end") this.readExecution(text(event.call_id), event);
  }

  private readItem(item: Fields, started: number | undefined): void {
    const { type } = item;
    if (type === "UserMessage") this.readPrompt(item.content);
    else if (type === "AgentMessage") this.readReply(texts(item.content).join(""));
    else if (type === "Reasoning") this.out.remark("thinking", texts(item.summary_text).join("\n\n"));
    else if (type === "Plan") this.out.remark("plan", item.text);
    else if (type === "FileChange") this.readChange(text(item.id), item);
    else if (type === "CommandExecution") this.readExecution(text(item.id), item, started);
  }

  private startTask(event: Fields): void {
    const { state } = this;
    const trigger = fields(event.turn_attribution).turn_trigger;
    if (trigger === "exec" || trigger === "user") state.mode = trigger === "exec" ? "autonomous" : "hitl";
    state.turnId = text(event.turn_id);
    state.busy = false;
    if (state.isSubagent) this.out.task(text(event.root_turn_id) || undefined);
  }

  private readPrompt(content: unknown): void {
    const { state } = this;
    const prompt = typedIn(content);
    if (!prompt || state.isSubagent) return;
    const id = state.turnId || `${state.thread}-${state.time}`;
    this.out.turn({
      id,
      prompt,
      mode: state.mode,
      model: state.model || undefined,
      ...(state.busy && { queued: true }),
    });
    state.busy ||= state.turnId !== "";
    state.turnId = "";
  }

  private readReply(reply: string): void {
    // Where the client makes a plan of part of a reply, it is told again as such.
    this.out.remark("reply", reply.replace(/<(proposed_plan|oai-mem-citation)>[\s\S]*?<\/\1>/g, ""));
  }

  private readChange(id: string, change: Fields): void {
    const applied = change.status ? change.status === "completed" : change.success === true;
    if (this.out.awaits(id)) this.out.settle(id, applied ? "done" : "void");
    else if (applied) this.out.steps(appliedEdits(this.callOf(id), change.changes));
  }

  private readExecution(id: string, execution: Fields, started?: number): void {
    if (execution.source === "user_shell" || execution.source === "unified_exec_interaction") return;
    if (!this.state.told.includes(id)) {
      const call = { id, time: started ?? this.state.time, cwd: absolute(text(execution.cwd), this.state.cwd) };
      this.out.call(id, shellSteps(call, commandText(execution.command)));
    }
    this.out.settle(id, execution.status === "declined" ? "void" : execution.exit_code === 0 ? "done" : "failed");
  }

  private readResponseItem(item: Fields): void {
    const id = text(item.call_id);
    if (text(item.type).endsWith("_call")) {
      this.tell(id);
      recordCall(this.out, this.callOf(id), item);
    } else if (text(item.type).endsWith("_call_output")) {
      const output = texts(item.output).join("\n");
      const outcome = this.out.awaits(id) ? outcomeOf(output) : undefined;
      if (outcome) this.out.settle(id, outcome);
      this.out.settle(scriptId(id), "void");
      for (const answer of answersIn(output)) this.out.remark("feedback", answer);
    }
  }

  private callOf(id: string): Call {
    return { id, time: this.state.time, cwd: this.state.cwd };
  }
}

/** A command's output record, parsed only as far as the header that gives its exit status. */
function withoutOutput(line: Line): Fields | undefined {
  const head = line.head.slice(0, 600);
  const end = head.indexOf("\\nOutput:\\n");
  if (end < 0 || !/(?:exited with code|running with session ID) /.test(head)) return undefined;
  return parseFields(`${head.slice(0, end)}"}}`);
}

/** Whether the start of an output record shows that it is not the person's reply to a question. */
function holdsNoAnswers(start: string): boolean {
  return /"output":"(?:[A-Z]|\{\\"output)/.test(start);
}
