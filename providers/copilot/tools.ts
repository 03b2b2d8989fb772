import type { Command, Edit } from "../session.ts";
import { digest } from "../support/digest.ts";
import { type Fields, fields, list, text } from "../support/json.ts";
import { type Call, editOf, patchEdits, shellSteps } from "../support/patch.ts";

export function stepsOf(call: Call, name: string, input: Fields): (Edit | Command)[] {
  const edit = (change: Fields, action: Edit["action"], added: unknown): Edit[] =>
    text(change.filePath) ? [editOf(call, text(change.filePath), action, text(added), text(change.oldString))] : [];
  if (name === "create_file") return edit(input, "write", input.content);
  if (name === "replace_string_in_file") return edit(input, "update", input.newString);
  if (name === "insert_edit_into_file") return edit(input, "update", input.code);
  if (name === "edit_notebook_file") return edit(input, "update", [input.newCode].flat().map(text).join("\n"));
  if (name === "apply_patch") return patchEdits(call, text(input.input));
  if (name === "run_in_terminal") return shellSteps(call, text(input.command));
  const replacements = name === "multi_replace_string_in_file" ? list(input.replacements).map(fields) : [];
  return replacements.flatMap((change) => edit(change, "update", change.newString));
}

/** What the agent says a call is for. */
export function intentOf(name: string, input: Fields): unknown {
  return name === "runSubagent" ? input.prompt : input.explanation;
}

/**
 * A chat and its transcript share no ids, so a turn is known by its prompt and by how often that
 * came before. `seen` holds the earlier prompts' digests, and gains this one.
 */
export function turnIdOf(sessionId: string, prompt: string, seen: string[]): string {
  const name = digest(prompt);
  seen.push(name);
  return `${sessionId}-${name}-${seen.filter((earlier) => earlier === name).length}`;
}
