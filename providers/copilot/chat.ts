import type { Sink, Source } from "../provider.ts";
import { readDocument } from "../support/disk.ts";
import { type Fields, fields, isFields, list, text } from "../support/json.ts";
import { noProgress, Recorder } from "../support/recorder.ts";
import { replayMutations } from "./mutations.ts";
import { pathOf, recordResponse } from "./response.ts";
import { turnIdOf } from "./tools.ts";
import { workspaceFolderOf } from "./workspace.ts";

const UNDONE = 2;

/** Reads a chat whole. Later lines of its log rewrite earlier turns, so there is no cursor. */
export function readChat(source: Source, sink: Sink): undefined {
  const chat = source.file.endsWith(".jsonl") ? replayMutations(source.file, sink, slim) : readDocument(source.file);
  if (!source.file.endsWith(".jsonl") && source.size !== 0 && !Array.isArray(chat?.requests)) {
    throw new Error("it is not a chat in a known format");
  }
  sink.restart();
  const progress = { ...noProgress(), time: source.modified, cwd: workspaceFolderOf(source.file) };
  const out = new Recorder(progress, sink);
  const prompts: string[] = [];
  const requests = list(chat?.requests).filter(isFields);
  for (const [at, request] of requests.entries()) {
    const rolledBack = request.shouldBeRemovedOnSend && !fields(request.shouldBeRemovedOnSend).afterUndoStop;
    if (rolledBack) continue;
    out.at(request.timestamp);
    const prompt = (text(request.message) || text(fields(request.message).text)).trim();
    if (prompt && !request.confirmation && !request.isSystemInitiated) {
      out.turn({ id: turnIdOf(source.sessionId, prompt, prompts), prompt, mode: "hitl" });
    }
    out.model(modelOf(request));
    const call = { id: text(request.requestId) || `request-${at}`, time: progress.time, cwd: progress.cwd };
    recordResponse(out, call, request, undoneBefore(requests[at + 1]));
  }
}

function undoneBefore(request: Fields | undefined): string[] {
  const events = list(request?.editedFileEvents).map(fields);
  return events.filter((event) => event.eventKind === UNDONE).map((event) => pathOf(event.uri));
}

function modelOf(request: Fields): string {
  const result = fields(request.result);
  const model = text(request.modelId).replace(/^copilot\//, "");
  if (model && model !== "auto") return model;
  return text(fields(result.metadata).resolvedModel) || (text(result.details).split(" • ")[0] ?? "");
}

/** Drops the tool output and attached context in a chat, a list of requests or a result: most of their bytes. */
function slim(value: unknown): void {
  for (const item of Array.isArray(value) ? value : [value]) {
    if (!isFields(item)) continue;
    item.variableData = undefined;
    item.resultDetails = undefined;
    if (isFields(item.metadata)) {
      const { toolCallRounds, resolvedModel } = item.metadata;
      item.metadata = { toolCallRounds, resolvedModel };
    }
    slim(item.requests);
    slim(item.response);
    slim(item.result);
  }
}
