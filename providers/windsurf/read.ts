import type { Sink, Source } from "../provider.ts";
import { startOf } from "../support/disk.ts";
import { type Fields, fields, text } from "../support/json.ts";
import { readWhole } from "../support/lines.ts";
import { editOf } from "../support/patch.ts";
import { noProgress, Recorder } from "../support/recorder.ts";

/** The file is written anew after each response. Its commands are left out, as the person's own are among them. */
export function read(source: Source, sink: Sink): undefined {
  sink.restart();
  const out = new Recorder(noProgress(), sink);
  let turns = 0;
  readWhole(source.file, sink, (line) => {
    const step = line.parse() ?? {};
    const payload = fields(step[text(step.type)]);
    if (step.type === "user_input") {
      out.nextSecond(startOf(source));
      const prompt = text(payload.user_response)
        .replace(/@\[([^\]]+)\]/g, "@$1")
        .trim();
      out.turn({ id: `${source.sessionId}-${++turns}`, prompt, mode: "hitl", undated: "all" });
    } else if (step.type === "planner_response") out.remark("reply", payload.response);
    else if (step.type === "code_action" && step.status === "done") readEdit(out, payload);
    return text(step.type) !== "";
  });
}

function readEdit(out: Recorder, action: Fields): void {
  if (text(action.acknowledgement_type).endsWith("_REJECT") || !text(action.path)) return;
  const [before, after] = [text(action.original_content), text(action.new_content)];
  out.finished([editOf(out.nextCall(), text(action.path), before ? "update" : "write", after, before)], "done");
}
