import type { CallResult } from "../provider.ts";
import type { Command, Edit } from "../session.ts";
import { argumentsOf, type Fields, fields, list, parseFields, stringIn, text, texts } from "../support/json.ts";
import { type Call, changedLines, editOf, patchEdits, shellSteps } from "../support/patch.ts";
import { absolute } from "../support/paths.ts";
import type { Recorder } from "../support/recorder.ts";

const SHELL_TOOLS = ["exec_command", "shell", "shell_command", "container.exec", "local_shell"];

export function recordCall(out: Recorder, call: Call, item: Fields): void {
  const name = item.type === "local_shell_call" ? "local_shell" : text(item.name);
  const input = name === "exec" ? {} : argumentsOf(item.arguments ?? item.input ?? item.action);
  if (name === "exec") out.call(scriptId(call.id), scriptCommands(call, text(item.input)));
  else if (name === "apply_patch") out.call(call.id, patchEdits(call, text(input.input)));
  else if (name === "update_plan") out.remark("intent", input.explanation);
  else if (name === "spawn_agent" && /\s/.test(text(input.message))) out.remark("intent", input.message);
  else if (SHELL_TOOLS.includes(name)) {
    out.remark("intent", input.justification);
    const cwd = absolute(text(input.workdir ?? input.working_directory), call.cwd);
    out.call(call.id, shellSteps({ ...call, cwd }, commandText(input.cmd ?? input.command)));
  }
}

export function scriptId(callId: string): string {
  return `${callId}:script`;
}

/**
 * A command gets its own record only once it ends, which is too late for `sed … && git commit`.
 * Until the script ends, the commands that it spells out in full stand in for those records.
 */
function scriptCommands(call: Call, script: string): Command[] {
  const literals = script.matchAll(/exec_command\(\{\s*"?cmd"?:\s*("(?:[^"\\]|\\.)*")([^}]*)\}/g);
  return [...literals].flatMap(([, literal, rest = ""]) => {
    const cwd = absolute(stringIn(rest.replace(/\bworkdir:/, '"workdir":'), "workdir"), call.cwd);
    const steps = shellSteps({ ...call, id: scriptId(call.id), cwd }, text(parseFields(`{"cmd":${literal}}`)?.cmd));
    return steps.filter((step) => step.kind === "command");
  });
}

/** A command is a string, or an argument list that usually wraps one in a shell. */
export function commandText(command: unknown): string {
  const words = texts(command);
  const wrapped = words.length > 2 && /^(?:-l?c|-Command|\/c)$/i.test(words.at(-2) ?? "");
  return wrapped ? (words.at(-1) ?? "") : words.join(" ");
}

/** What the start of a call's output says. Undefined while the command runs on. */
export function outcomeOf(output: string): CallResult["outcome"] | undefined {
  const wrapped = output.startsWith("{") ? fields(parseFields(output)?.metadata).exit_code : undefined;
  const [header = ""] = output.slice(0, 400).split("\nOutput:\n", 1);
  const code = wrapped ?? /^(?:Process exited with code|Exit code:) (-?\d+)/m.exec(header)?.[1];
  if (code !== undefined) return Number(code) === 0 ? "done" : "failed";
  if (output.slice(0, 400).includes("Success. Updated the following files")) return "done";
  return /verification failed|aborted by user|rejected|^\w+ failed/.test(header) ? "void" : undefined;
}

/** The edits in a change record, which the client writes once a patch is applied. */
export function appliedEdits(call: Call, changes: unknown): Edit[] {
  return Object.entries(fields(changes)).map(([path, value]) => ({
    ...appliedEdit(call, path, fields(value)),
    outcome: "done",
  }));
}

function appliedEdit(call: Call, path: string, change: Fields): Edit {
  if (change.type === "add") return editOf(call, path, "write", text(change.content));
  if (change.type === "delete") return editOf(call, path, "delete", "", text(change.content));
  const diff = text(change.unified_diff);
  const { added, removed } = changedLines(diff.slice(Math.max(0, diff.search(/^@@/m))));
  const edit = editOf(call, path, "update", added, removed);
  const target = text(change.move_path);
  return target ? { ...edit, path: absolute(target, call.cwd), movedFrom: edit.path } : edit;
}

/** The person's choices in the output of `request_user_input`. */
export function answersIn(output: string): string[] {
  const answers = output.startsWith('{"answers"') ? fields(parseFields(output)?.answers) : {};
  return Object.values(answers).map((answer) => list(fields(answer).answers).map(text).join(", "));
}

const RAW_COMMAND =
  /"name":"exec_command","arguments":"\{\\"cmd\\":\\"((?:sed -n|rg|nl|cat|ls|git (?:status|diff|log|show))\b.*?)\\",\\".*"call_id":"([^"]*)"/;
const DOES_MORE = /[;&>`$]|\\n| -i| --(?:output|in-place|pre)|\|(?! (?:sed -n|head|tail|wc)) |\|(?:tee|xargs)/;

/** The id of the call in a raw line, if its command plainly does nothing but read. */
export function lookIn(head: string): string | undefined {
  const [, command, id] = RAW_COMMAND.exec(head) ?? [];
  return command && !DOES_MORE.test(command) ? id : undefined;
}
