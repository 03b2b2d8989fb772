import type { Sink } from "../provider.ts";
import type { Command, Edit, Mode } from "../session.ts";
import { argumentsOf, type Fields, fields, list, text } from "../support/json.ts";
import type { Line, LogFormat } from "../support/lines.ts";
import { type Call, editOf, patchEdits, shellSteps } from "../support/patch.ts";
import { absolute } from "../support/paths.ts";
import { noProgress, type Progress, Recorder } from "../support/recorder.ts";

export interface State extends Progress {
  mode: Mode;
  /** The model has not yet responded to the latest prompt. */
  fresh: boolean;
  /** The turn that the main agent works for, and the one that the last step went to. */
  mainTurn: string;
  openTurn: string;
  /** The turn of each recent prompt and subagent, by its id. */
  owners: [id: string, turnId: string][];
}

const NOISE = /^\{"type": ?"(?:assistant\.turn_|session\.(?:usage|shutdown|compaction)|permission\.requested|hook\.)/;
const COMPLETION = /^\{"type":"tool\.execution_complete","data":\{"toolCallId":"([^"]*)"/;
const INJECTED_ELEMENT =
  /<(system[-_](?:reminder|notification)|reminder|current_datetime|skill-context)(?: [^>]*)?>[\s\S]*?<\/\1>/g;
const MOST_OWNERS = 64;

export function eventLog(sink: Sink): LogFormat<State> {
  return {
    start: () => ({ ...noProgress(), mode: "hitl", fresh: false, mainTurn: "", openTurn: "", owners: [] }),
    open(state): (line: Line) => boolean {
      const reader = new EventReader(state, new Recorder(state, sink));
      return (line) => reader.read(line);
    },
  };
}

class EventReader {
  constructor(
    private readonly state: State,
    private readonly out: Recorder,
  ) {}

  read(line: Line): boolean {
    const head = line.head.slice(0, 200);
    if (NOISE.test(head)) return true;
    const completed = COMPLETION.exec(head)?.[1];
    if (completed !== undefined && !this.out.awaits(completed)) return true;
    const event = line.parse();
    if (!event || !/^\w+\.\w+$/.test(text(event.type))) return false;
    this.out.at(event.timestamp);
    this.readEvent(event, fields(event.data), text(event.agentId));
    return true;
  }

  private readEvent(event: Fields, data: Fields, agent: string): void {
    const { type } = event;
    if (type === "assistant.message") this.readResponse(data, agent);
    else if (type === "tool.execution_start") this.readCall(data, agent);
    else if (type === "tool.execution_complete") this.readCompletion(data);
    else if (type === "permission.completed") this.readPermission(data);
    else if (type === "subagent.started") this.own(agent, this.state.openTurn);
    else if (agent) return;
    else if (type === "user.message") this.readPrompt(text(event.id), data);
    else if (type === "system.message") this.readSystemPrompt(text(data.content));
    else if (text(type).startsWith("session.")) {
      this.state.cwd = absolute(text(fields(data.context).cwd ?? data.cwd)) || this.state.cwd;
      this.state.model = text(data.newModel ?? data.selectedModel) || this.state.model;
    }
  }

  private readPrompt(eventId: string, message: Fields): void {
    const { state } = this;
    const prompt = text(message.content).replace(INJECTED_ELEMENT, "").trim();
    if (!prompt || (message.source && message.source !== "user")) return;
    const id = eventId && eventId !== "REDACTED" ? eventId : `at-${state.time}`;
    const queued = message.delivery === "steering" && { queued: true as const };
    const { model } = state;
    this.out.turn({ id, prompt, mode: state.mode, ...queued });
    Object.assign(state, { model, fresh: true, mainTurn: id, openTurn: id });
    this.own(text(message.messageId), id);
  }

  /** Written after the first prompt, and again whenever the session is resumed the other way. */
  private readSystemPrompt(content: string): void {
    this.state.mode = content.slice(0, 200).includes("non-interactive mode") ? "autonomous" : "hitl";
    if (this.state.fresh) this.out.detail({ mode: this.state.mode });
  }

  private readResponse(message: Fields, agent: string): void {
    const { state } = this;
    if (!agent) {
      state.model = text(message.model) || state.model;
      if (state.fresh && state.model) this.out.detail({ model: state.model });
      state.fresh = false;
      state.mainTurn = this.ownerOf(text(message.originatingMessageId)) ?? state.mainTurn;
    }
    this.workFor(agent);
    this.out.remark("thinking", message.reasoningText);
    this.out.remark("reply", message.content);
  }

  private readCall(data: Fields, agent: string): void {
    const call = { id: text(data.toolCallId), time: this.state.time, cwd: this.state.cwd };
    const name = text(data.toolName);
    const input = argumentsOf(data.arguments);
    this.workFor(agent);
    if (name === "bash" || name === "powershell") this.out.remark("intent", input.description);
    else if (name === "task") this.out.remark("intent", input.prompt);
    else if (name === "exit_plan_mode") this.out.remark("plan", input.summary);
    else if (name === "task_complete") this.out.remark("reply", input.summary);
    this.out.call(call.id, stepsOf(call, name, input));
  }

  private readCompletion(data: Fields): void {
    const id = text(data.toolCallId);
    const { exitCode } = fields(data.shellExecution);
    if (data.success !== false && !data.error) this.out.settle(id, exitCode ? "failed" : "done");
    else if (["denied", "rejected"].includes(text(fields(data.error).code))) this.out.settle(id, "void");
    // A call that failed after changing some files stays unsettled, for the staged text to decide.
    else if (list(data.fileEdits).length === 0) this.out.settle(id, "failed");
  }

  private readPermission(data: Fields): void {
    const result = fields(data.result);
    if (data.decisionSource === "human_response") this.out.detail({ mode: "hitl" });
    else if (data.decisionSource === "unattended_fallback") this.out.detail({ mode: "autonomous" });
    if (/^(?:denied|cancelled|rejected)/.test(text(result.kind))) this.out.settle(text(data.toolCallId), "void");
    this.out.remark("feedback", result.feedback);
  }

  /** Subagents write to the same file, and may work on after the next prompt. */
  private workFor(agent: string): void {
    const turnId = this.ownerOf(agent) ?? this.state.mainTurn;
    if (turnId !== this.state.openTurn) this.out.task(turnId);
    this.state.openTurn = turnId;
  }

  private own(id: string, turnId: string): void {
    if (id && this.state.owners.push([id, turnId]) > MOST_OWNERS) this.state.owners.shift();
  }

  private ownerOf(id: string): string | undefined {
    return this.state.owners.findLast(([owned]) => owned === id)?.[1];
  }
}

function stepsOf(call: Call, name: string, input: Fields): (Edit | Command)[] {
  if (name === "bash" || name === "powershell") return shellSteps(call, text(input.command));
  if (name === "apply_patch") return patchEdits(call, text(input.input ?? input.patch));
  const action = name === "str_replace_editor" ? text(input.command) : name;
  const path = text(input.path);
  if (path && action === "create") return [editOf(call, path, "write", text(input.file_text))];
  const isUpdate = path && ["edit", "str_replace", "insert"].includes(action);
  return isUpdate ? [editOf(call, path, "update", text(input.new_str), text(input.old_str))] : [];
}
