import type { Command, Edit, ObservedChange } from "../session.ts";
import { type Fields, fields, list, text, texts } from "../support/json.ts";
import { type Call, changedLines, editOf, shellSteps } from "../support/patch.ts";
import { absolute } from "../support/paths.ts";
import type { Recorder } from "../support/recorder.ts";
import { typedIn } from "./prompt.ts";

const NEVER_RAN =
  /^(?:<tool_use_error>|The user doesn't want to|Permission (?:to use|for this)|Claude requested permissions|PreToolUse:|Hook PreToolUse)|requires? approval|was blocked\./;
const REASON_FOLLOWS = /(?:the user said|reason for the rejection):\s/;

export function recordToolUse(out: Recorder, call: Call, name: string, input: Fields): void {
  if (name === "Bash" || name === "PowerShell") out.remark("intent", input.description);
  else if (name === "Agent" || name === "Task") out.remark("intent", input.prompt ?? input.description);
  else if (name === "ExitPlanMode") out.remark("plan", input.plan);
  out.call(call.id, stepsOf(call, name, input));
}

function stepsOf(call: Call, name: string, input: Fields): (Edit | Command)[] {
  const path = text(input.file_path ?? input.notebook_path);
  const replace = (change: Fields): Edit =>
    editOf(call, path, "update", text(change.new_string), text(change.old_string));
  if (name === "Bash" || name === "PowerShell") return shellSteps(call, text(input.command));
  if (!path) return [];
  if (name === "Edit") return [replace(input)];
  if (name === "MultiEdit") return list(input.edits).map(fields).map(replace);
  if (name === "Write") return [editOf(call, path, "write", text(input.content))];
  if (name === "NotebookEdit") return [editOf(call, path, "update", text(input.new_source))];
  return [];
}

export function recordToolResult(out: Recorder, record: Fields, block: Fields, cwd: string): void {
  const id = text(block.tool_use_id);
  const result = fields(record.toolUseResult);
  const decider = text(fields(record.permissionDecision).source);
  if (decider.startsWith("user_") || record.toolDenialByPerson) out.detail({ mode: "hitl" });
  if (block.is_error) {
    const message = texts(block.content).join("\n");
    const ran = message.startsWith("Exit code") || !(record.toolDenialKind || NEVER_RAN.test(message.slice(0, 400)));
    out.settle(id, ran ? "failed" : "void", observedChanges(result.bashEditDiff, cwd));
    const reason = ran || message.startsWith("<tool_use_error>") ? undefined : message.split(REASON_FOLLOWS)[1];
    out.remark("feedback", typedIn(reason?.split("\n\nNote: The user's next message")[0])?.prompt);
    return;
  }
  for (const [question, answer] of Object.entries(result.questions ? fields(result.answers) : {})) {
    out.remark("reply", question);
    out.remark("feedback", texts(answer).join(", "));
  }
  if (result.backgroundTaskId) return;
  out.settle(id, result.staged === true ? "void" : "done", observedChanges(result.bashEditDiff, cwd));
}

function observedChanges(bashEditDiff: unknown, cwd: string): ObservedChange[] | undefined {
  if (!bashEditDiff) return undefined;
  const diff = fields(bashEditDiff);
  const changes = new Map<string, ObservedChange>();
  for (const name of [diff.changedFiles, diff.createdFiles, diff.deletedFiles].flatMap(texts)) {
    const path = absolute(name, cwd);
    changes.set(path, { path });
  }
  for (const file of list(diff.files).map(fields)) {
    const path = absolute(text(file.filePath), cwd);
    const lines = list(file.hunks).flatMap((hunk) => texts(fields(hunk).lines));
    if (file.filePath) changes.set(path, lines.length > 0 ? { path, ...changedLines(lines.join("\n")) } : { path });
  }
  return [...changes.values()];
}
