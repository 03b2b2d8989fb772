import type { Sink, Source } from "../provider.ts";
import { argumentsOf, type Fields, fields, list, text } from "../support/json.ts";
import type { Line, LogFormat } from "../support/lines.ts";
import { noProgress, type Progress, Recorder } from "../support/recorder.ts";
import { intentOf, stepsOf, turnIdOf } from "./tools.ts";
import { workspaceFolderOf } from "./workspace.ts";

export interface State extends Progress {
  prompts: string[];
}

/** The transcript does not mark what a button or the editor sent. */
const NOT_TYPED = /^(?:(?:@agent )?(?:Try Again$|Continue: "Continue to iterate\?"$)|\[Terminal \S+ notification)/;

/** The event log that the extension keeps in some setups. It reaches the disk sooner than the chat. */
export function transcriptLog(source: Source, sink: Sink): LogFormat<State> {
  return {
    start: () => ({ ...noProgress(), cwd: workspaceFolderOf(source.file), prompts: [] }),
    open(state): (line: Line) => boolean {
      const out = new Recorder(state, sink);
      const readCall = (call: Fields): void => {
        const id = text(call.toolCallId);
        const name = text(call.name ?? call.toolName);
        const input = argumentsOf(call.arguments);
        if (out.awaits(id)) return;
        const steps = stepsOf({ id, time: state.time, cwd: state.cwd }, name, input);
        // A call is listed when requested and again when it starts; in turns filled in later, only the first.
        if (steps.length > 0 || call.name) out.remark("intent", intentOf(name, input));
        out.call(id, steps);
      };
      return (line) => {
        const event = line.parse() ?? {};
        const data = fields(event.data);
        const content = text(data.content).trim();
        out.at(event.timestamp);
        if (event.type === "user.message" && content && !NOT_TYPED.test(content)) {
          out.turn({ id: turnIdOf(source.sessionId, content, state.prompts), prompt: content, mode: "hitl" });
        } else if (event.type === "assistant.message") {
          out.remark("thinking", data.reasoningText);
          out.remark("reply", content);
          list(data.toolRequests).map(fields).forEach(readCall);
        } else if (event.type === "tool.execution_start") readCall(data);
        else if (event.type === "tool.execution_complete") readCompletion(out, data);
        return /^\w+\.\w+$/.test(text(event.type));
      };
    },
  };
}

/** Success here means only that the tool did not throw, so it settles nothing. */
function readCompletion(out: Recorder, data: Fields): void {
  if (data.success === false) out.settle(text(data.toolCallId), "void");
}
