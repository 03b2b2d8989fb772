import type { Sink, Source } from "../provider.ts";
import { startOf } from "../support/disk.ts";
import { argumentsOf, type Fields, fields, list, text, texts } from "../support/json.ts";
import { readWhole } from "../support/lines.ts";
import { noProgress, Recorder } from "../support/recorder.ts";
import { stepsOf } from "./tools.ts";

const STAMP = /<timestamp>\w+, (\w+ \d+, \d{4}),? (\d+:\d\d(?: [AP]M)?) \(UTC(?:([+-])(\d+)(?::(\d\d))?)?\)/;
const FOLLOW_UP_BY_CLIENT = /^Briefly inform the user about the task result/;
const BUILD_BUTTON = "Implement the plan as specified";

/** It holds no results, so only the staged text tells a refused edit from one that was made. */
export function readTranscript(source: Source, cwd: string, sink: Sink): void {
  const out = new Recorder({ ...noProgress(), cwd }, sink);
  const isSubagent = source.file.includes("/subagents/");
  let turns = 0;
  readWhole(source.file, sink, (line) => {
    const record = line.parse() ?? {};
    const { content } = fields(record.message);
    const words = record.role === "user" ? texts(content).join("\n") : "";
    const prompt = promptIn(words);
    if (prompt) {
      const time = timeIn(words);
      // Stamps are whole minutes, and a subagent's is no earlier than its parent's.
      out.nextSecond(isSubagent ? (time ?? startOf(source)) + 59_000 : (time ?? startOf(source)));
      if (isSubagent) out.task();
      else out.turn({ id: `${source.sessionId}-${++turns}`, prompt, mode: "hitl", undated: time ? "steps" : "all" });
    } else if (record.role === "assistant") {
      for (const block of typeof content === "string" ? [{ text: content }] : list(content))
        readBlock(out, fields(block));
    }
    return Boolean(record.role ?? record.type);
  });
}

function readBlock(out: Recorder, block: Fields): void {
  const input = argumentsOf(block.input);
  if (block.type !== "tool_use") out.remark("reply", text(block.text).replaceAll("[REDACTED]", ""));
  else if (block.name === "CreatePlan") out.remark("plan", input.plan);
  else {
    out.remark("intent", input.prompt ?? input.description);
    out.steps(stepsOf(out.nextCall(), text(block.name), input));
  }
}

function promptIn(words: string): string {
  const start = words.lastIndexOf("<user_query>");
  // Early files have the bare prompt.
  const query =
    start < 0
      ? /^\s*</.test(words)
        ? ""
        : words
      : words.slice(start + "<user_query>".length).split("</user_query>")[0];
  const prompt = (query ?? "").trim();
  if (FOLLOW_UP_BY_CLIENT.test(prompt)) return "";
  return prompt.includes(BUILD_BUTTON) ? "Implement the plan." : prompt;
}

function timeIn(words: string): number | undefined {
  const [, day, clock, sign, hours = "0", minutes = "0"] = STAMP.exec(words) ?? [];
  const offset = (Number(hours) * 60 + Number(minutes)) * (sign === "-" ? -60_000 : 60_000);
  return Date.parse(`${day} ${clock} UTC`) - offset || undefined;
}
