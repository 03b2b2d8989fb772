import type { Command, Edit } from "../session.ts";
import { argumentsOf, type Fields, fields, isFields, list, text, texts } from "../support/json.ts";
import { type Call, editOf, shellSteps } from "../support/patch.ts";
import { absolute } from "../support/paths.ts";
import type { Recorder } from "../support/recorder.ts";
import { intentOf, stepsOf } from "./tools.ts";

const REFUSED: unknown[] = [0, 5];
const ONLY_A_FENCE = /^\s*`{3,}\w*\s*$/;

/** A call as the model made it. These are saved only when the turn ends, and failed ones are among them. */
interface Request {
  step: Edit | Command;
  intent: unknown;
}

export function pathOf(uri: unknown): string {
  return absolute(text(uri) || text(fields(uri).path));
}

/** The parts of a response say what was really changed; the model's calls add the old text and the purpose. */
export function recordResponse(out: Recorder, call: Call, request: Fields, undone: string[]): void {
  const rounds = list(fields(fields(request.result).metadata).toolCallRounds).map(fields);
  const requests = rounds.flatMap((round) => list(round.toolCalls).flatMap((made) => requestsOf(call, fields(made))));
  const parts = list(request.response).filter(isFields);
  if (!parts.some((part) => part.kind === "thinking")) {
    for (const round of rounds) out.remark("thinking", texts(fields(round.thinking).text).join(""));
  }
  let reply = "";
  for (const [at, part] of parts.entries()) {
    const steps = stepsIn({ ...call, id: `${call.id}-${at}` }, part);
    if (!part.kind || part.kind === "markdownContent") reply += proseOf(part);
    else if (part.kind === "inlineReference") reply += referenceName(part);
    else if (steps.length > 0 || part.kind === "thinking" || part.kind === "toolInvocationSerialized") {
      out.remark("reply", reply);
      reply = "";
    }
    if (part.kind === "thinking") out.remark("thinking", texts(part.value).join(""));
    for (const step of steps) {
      if (step.kind === "edit" && undone.includes(step.path)) continue;
      const made = takeRequest(requests, step);
      out.remark("intent", made?.intent);
      out.steps([step.kind === "edit" ? completed(step, made) : step]);
    }
  }
  out.remark("reply", reply);
}

function requestsOf(call: Call, made: Fields): Request[] {
  const name = text(made.name);
  const input = argumentsOf(made.arguments);
  return stepsOf(call, name, input).map((step) => ({ step, intent: intentOf(name, input) }));
}

/** Removes and gives the earliest call that could have led to the step. */
function takeRequest(requests: Request[], step: Edit | Command): Request | undefined {
  const at = requests.findIndex(({ step: asked }) => {
    if (step.kind === "command") return asked.kind === "command" && asked.text.includes(step.text);
    if (asked.kind !== "edit" || asked.path !== step.path) return false;
    return (
      asked.added.split("\n").some((line) => line.trim() && step.added.includes(line.trim())) || !asked.added.trim()
    );
  });
  return at < 0 ? undefined : requests.splice(at, 1)[0];
}

function completed(edit: Edit, made: Request | undefined): Edit {
  if (made?.step.kind !== "edit") return { ...edit, outcome: "done" };
  const { action, added, removed } = made.step;
  // The editor may emit a whole file again for a small change. The call's own text is then the better evidence.
  const isExact =
    action !== "delete" && removed !== "" && added.split("\n").every((line) => edit.added.includes(line.trim()));
  return {
    ...edit,
    action: action === "write" ? action : edit.action,
    added: isExact ? added : edit.added,
    removed,
    outcome: "done",
  };
}

function stepsIn(call: Call, part: Fields): (Edit | Command)[] {
  if (part.kind === "textEditGroup" || part.kind === "notebookEditGroup") {
    const edits = list(part.edits).flat().map(fields);
    const path = pathOf(part.uri);
    return path && edits.length > 0 ? [editOf(call, path, "update", edits.map(newTextOf).join("\n"))] : [];
  }
  if (part.kind === "workspaceEdit") return list(part.edits).flatMap((edit) => fileOperation(call, fields(edit)));
  return part.kind === "toolInvocationSerialized" ? terminalSteps(call, part) : [];
}

function newTextOf(edit: Fields): string {
  const cells = list(edit.cells).map((cell) => text(fields(cell).source));
  return cells.length > 0 ? cells.join("\n") : text(edit.text ?? fields(edit.edit).text);
}

function fileOperation(call: Call, { oldResource, newResource }: Fields): Edit[] {
  const [from, to] = [pathOf(oldResource), pathOf(newResource)];
  if (!from) return [];
  return [to ? { ...editOf(call, to, "update", ""), movedFrom: from } : editOf(call, from, "delete", "")];
}

function terminalSteps(call: Call, { toolSpecificData, isConfirmed }: Fields): (Edit | Command)[] {
  const data = fields(toolSpecificData);
  const approved = isFields(isConfirmed) ? !REFUSED.includes(isConfirmed.type) : isConfirmed === true;
  if (data.kind !== "terminal" || !approved) return [];
  const line = fields(data.commandLine);
  const command = text(line.userEdited ?? line.toolEdited ?? line.original ?? data.command);
  const { exitCode } = fields(data.terminalCommandState);
  return shellSteps({ ...call, cwd: pathOf(data.cwd) || call.cwd }, command).map((step) =>
    step.kind === "command" && typeof exitCode === "number"
      ? { ...step, outcome: exitCode === 0 ? "done" : "failed" }
      : step,
  );
}

function proseOf(part: Fields): string {
  const value = text(part.value ?? fields(part.content).value);
  return ONLY_A_FENCE.test(value) ? "" : value;
}

/** A file or symbol within a sentence. */
function referenceName(part: Fields): string {
  const reference = fields(part.inlineReference);
  const path = pathOf(reference.uri ?? reference);
  const name = text(part.name ?? reference.name) || path.slice(path.lastIndexOf("/") + 1);
  return name && `\`${name}\``;
}
