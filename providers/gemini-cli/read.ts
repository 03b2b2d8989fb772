import type { Sink, Source } from "../provider.ts";
import type { Command, Edit, Outcome } from "../session.ts";
import { readDocument } from "../support/disk.ts";
import { type Fields, fields, list, text, texts, timeOf } from "../support/json.ts";
import { readWhole } from "../support/lines.ts";
import { type Call, editOf, shellSteps } from "../support/patch.ts";
import { absolute } from "../support/paths.ts";
import { noProgress, Recorder } from "../support/recorder.ts";
import { launchFolderOf, typedIn } from "./project.ts";

/** Changes to what the model should remember, and the tool results that are sent back to it. */
const NOISE =
  /^\{"\$(?:patch|rewindTo)"|^\{"\$set":\{"lastUpdated":"[^"]*"\}|"type":"user","content":\[\{"functionResponse"/;
const NOT_A_PERSON =
  /^\s*(?:<session_context>|<hook_context>|<state_snapshot>|This is the Gemini CLI\.|(?:System: )?Please continue\.$)/;
/** The two files stamp one prompt this far apart at most. */
const SAME_PROMPT_MS = 5000;

/** A message is written again as its calls go on, and the last copy counts, so there is no cursor. */
export function read(source: Source, sink: Sink): undefined {
  const messages = messagesIn(source.file, sink);
  sink.restart();
  const project = source.file.slice(0, source.file.lastIndexOf("/chats/"));
  const isSubagent = source.file.slice(project.length).split("/").length > 3;
  const typed = isSubagent ? [] : typedIn(project, source.sessionId);
  const progress = { ...noProgress(), cwd: launchFolderOf(project) };
  const out = new Recorder(progress, sink);
  for (const message of messages) {
    out.at(message.timestamp);
    const prompt = message.type === "user" ? promptIn(message) : "";
    if (prompt && isSubagent) out.task();
    else if (prompt) {
      const isThis = (log: Fields): boolean =>
        text(log.message).trim() === prompt || Math.abs((timeOf(log.timestamp) ?? 0) - progress.time) < SAME_PROMPT_MS;
      out.turn({
        id: text(message.id) || `at-${progress.time}`,
        prompt,
        mode: typed.some(isThis) ? "hitl" : "autonomous",
      });
    } else if (message.type === "gemini") readReply(out, message, { id: "", time: progress.time, cwd: progress.cwd });
  }
}

function messagesIn(file: string, sink: Sink): Fields[] {
  if (!file.endsWith(".jsonl")) {
    const messages = readDocument(file)?.messages;
    if (!Array.isArray(messages)) throw new Error("it is not a chat in a known format");
    return messages.map(fields);
  }
  const byId = new Map<unknown, Fields>();
  readWhole(file, sink, (line) => {
    if (NOISE.test(line.head.slice(0, 160))) return true;
    const record = line.parse() ?? {};
    for (const message of list(fields(record.$set).messages).map(fields))
      if (!byId.has(message.id)) byId.set(message.id, slim(message));
    if (record.type) byId.set(record.id ?? byId.size, slim(record));
    return Boolean(record.type ?? record.sessionId ?? record.$set);
  });
  return [...byId.values()];
}

/** Keeps no tool output and no copy of a file. */
function slim(message: Fields): Fields {
  const toolCalls = list(message.toolCalls)
    .map(fields)
    .map((call) => {
      const result = call.name === "run_shell_command" ? exitLineOf(call) : "";
      return { ...call, result, resultDisplay: { filePath: fields(call.resultDisplay).filePath } };
    });
  return { ...message, toolCalls };
}

function exitLineOf({ result }: Fields): string {
  return /Exit Code: [1-9]/.exec(JSON.stringify(result ?? "").slice(-400))?.[0] ?? "";
}

function promptIn({ displayContent, content }: Fields): string {
  const words = texts(displayContent ?? content)
    .filter((part) => !NOT_A_PERSON.test(part))
    .join("\n");
  return (words.split("--- Content from referenced files ---")[0] ?? "").trim();
}

function readReply(out: Recorder, message: Fields, start: Call): void {
  out.model(text(message.model));
  for (const thought of list(message.thoughts)) out.remark("thinking", fields(thought).description);
  const said =
    typeof message.content === "string"
      ? [message.content]
      : list(message.content).filter((part) => !fields(part).thought);
  const reply = texts(said).join("");
  // After a cancel, the client makes up a reply in square brackets.
  if (!/^\[[^\]]*\]$/.test(reply)) out.remark("reply", reply);
  for (const call of list(message.toolCalls).map(fields)) {
    if (call.status === "cancelled") continue;
    const args = fields(call.args);
    out.remark(
      "intent",
      call.status === "error"
        ? ""
        : (args.instruction ?? args.description ?? (call.name === "invoke_agent" && args.prompt)),
    );
    const outcome = outcomeOf(call);
    out.finished(
      stepsOf({ ...start, id: text(call.id) }, call, args),
      outcome,
      outcome === "unknown" ? undefined : timeOf(call.timestamp),
    );
  }
}

function outcomeOf(call: Fields): Outcome {
  if (call.status === "error" || (call.name === "run_shell_command" && exitLineOf(call))) return "failed";
  return call.status === "success" ? "done" : "unknown";
}

function stepsOf(call: Call, { name, resultDisplay }: Fields, args: Fields): (Edit | Command)[] {
  const path = text(fields(resultDisplay).filePath) || text(args.file_path);
  if (name === "run_shell_command") {
    return shellSteps({ ...call, cwd: absolute(text(args.dir_path ?? args.directory), call.cwd) }, text(args.command));
  }
  if (path && name === "write_file") return [editOf(call, path, "write", text(args.content))];
  return path && name === "replace" ? [editOf(call, path, "update", text(args.new_string), text(args.old_string))] : [];
}
