import type { Command, Edit } from "../session.ts";
import { type Fields, fields, list, text } from "../support/json.ts";
import { type Call, editOf, patchEdits, shellSteps } from "../support/patch.ts";
import { absolute } from "../support/paths.ts";

/** The transcripts and the database name the same tools differently. */
export function stepsOf(call: Call, name: string, input: Fields): (Edit | Command)[] {
  const tool = name.toLowerCase().replace(/_|v2$/g, "");
  const path = text(
    input.path ?? input.file_path ?? input.target_file ?? input.target_notebook ?? input.relativeWorkspacePath,
  );
  if (/^(?:shell|runterminal(?:cmd|command))$/.test(tool)) {
    return shellSteps(
      { ...call, cwd: absolute(text(input.working_directory ?? input.cwd), call.cwd) },
      text(input.command),
    );
  }
  if (tool === "applypatch") return patchEdits(call, text(input.patch ?? input.input));
  if (!path) return [];
  if (tool === "write") return [editOf(call, path, "write", text(input.contents ?? input.content))];
  if (/^delete(?:file)?$/.test(tool)) return [editOf(call, path, "delete", "")];
  if (tool === "editfile") return [editOf(call, path, "update", text(input.code_edit ?? input.streamingContent))];
  const changes = /^multi/.test(tool)
    ? list(input.edits).map(fields)
    : /replace$|^editnotebook$/.test(tool)
      ? [input]
      : [];
  return changes.map((change) => editOf(call, path, "update", text(change.new_string), text(change.old_string)));
}
