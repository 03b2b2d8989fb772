import type { Sink } from "../provider.ts";
import type { Command, Edit, Outcome } from "../session.ts";
import { type Fields, fields, text, timeOf } from "../support/json.ts";
import { type Call, editOf, patchEdits, shellSteps } from "../support/patch.ts";
import { absolute } from "../support/paths.ts";
import { noProgress, Recorder } from "../support/recorder.ts";

/** What the tables of 1.x and 2.x have in common. */
export interface Message {
  id: string;
  role: string;
  time: number;
  model: string;
  parts: Fields[];
  /** Files that differed after this step of the model's. */
  changed: string[];
  /** In 2.x, whether it has the mark of a prompt typed in the terminal. */
  typed?: boolean;
}

export interface StoredSession {
  cwd: string;
  unattended: boolean;
  isSubagent: boolean;
  messages: Message[];
}

export function recordSession(sink: Sink, session: StoredSession): void {
  const out = new Recorder(noProgress(), sink);
  for (const message of session.messages) {
    out.at(message.time);
    if (message.role === "user") recordPrompt(out, message, session);
    else if (message.role === "assistant") recordReply(out, message, session.cwd);
  }
}

function recordPrompt(out: Recorder, { id, parts, typed }: Message, { isSubagent, unattended }: StoredSession): void {
  const own = parts.filter((part) => part.type === "text" && !part.synthetic && !part.ignored);
  const words = own
    .map((part) => text(part.text))
    .join("\n\n")
    .trim();
  if (!words) return;
  if (isSubagent) {
    out.task();
    return;
  }
  // `opencode run` puts quotes around a prompt that has spaces.
  const isQuoted = /^"(?:[^"\\]|\\[\s\S])*"$/.test(words) && words.includes(" ") && (unattended || typed === false);
  const prompt = isQuoted ? words.slice(1, -1).replaceAll('\\"', '"') : words;
  out.turn({ id, prompt, mode: isQuoted || (unattended && !typed) ? "autonomous" : "hitl" });
}

function recordReply(out: Recorder, { model, parts, changed, time }: Message, cwd: string): void {
  out.model(model);
  const planned = parts.map((part) => ({ part, steps: part.type === "tool" ? stepsOf(part, time, cwd) : [] }));
  const steps = planned.flatMap((it) => it.steps);
  const edited = steps.flatMap((step) => (step.kind === "edit" ? [step.path, step.movedFrom] : []));
  // The list comes from snapshots of the work tree, so it says no more than that a command may be the cause.
  const unexplained = changed.map((path) => absolute(path, cwd)).filter((path) => !edited.includes(path));
  for (const step of steps) {
    const named =
      step.kind === "command"
        ? unexplained.filter((path) => step.text.includes(path.slice(path.lastIndexOf("/") + 1)))
        : [];
    if (step.kind === "command" && named.length > 0) step.changes = named.map((path) => ({ path }));
  }
  for (const { part, steps } of planned) {
    const state = fields(part.state);
    const { start, end, created, completed } = fields(state.time ?? part.time);
    out.at(start ?? created);
    if (part.type === "reasoning") out.remark("thinking", part.text);
    else if (part.type === "text" && !part.synthetic) out.remark("reply", part.text);
    else if (part.type === "tool" && state.status !== "error") {
      const { prompt, description } = fields(state.input);
      out.remark("intent", prompt ?? description);
      out.finished(steps, outcomeOf(state), timeOf(end ?? completed));
    }
  }
}

function outcomeOf({ status, exit }: Fields): Outcome {
  if (status !== "completed") return "unknown";
  return exit ? "failed" : "done";
}

function stepsOf(part: Fields, messageTime: number, cwd: string): (Edit | Command)[] {
  const state = fields(part.state);
  const input = fields(state.input);
  const { start, created } = fields(state.time ?? part.time);
  const call: Call = { id: text(part.callID ?? part.id), time: timeOf(start ?? created) ?? messageTime, cwd };
  const [name, path] = [text(part.tool ?? part.name), text(input.filePath ?? input.path)];
  if (name === "bash" || name === "shell")
    return shellSteps({ ...call, cwd: absolute(text(input.workdir), cwd) }, text(input.command));
  if (name === "apply_patch" || name === "patch") return patchEdits(call, text(input.patchText));
  if (path && name === "write") return [editOf(call, path, "write", text(input.content))];
  const changes =
    name === "multiedit" && Array.isArray(input.edits) ? input.edits.map(fields) : name === "edit" ? [input] : [];
  return path
    ? changes.map((change) => editOf(call, path, "update", text(change.newString), text(change.oldString)))
    : [];
}
