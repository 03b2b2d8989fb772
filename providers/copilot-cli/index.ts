import type { Provider } from "../provider.ts";
import { type LogCursor, readLog } from "../support/lines.ts";
import { findCopilotSessions, REWIND_INDEX } from "./find.ts";
import { eventLog, type State } from "./log.ts";
import { readRewindIndex } from "./rewind.ts";

export const copilotCli: Provider<LogCursor<State> | undefined> = {
  name: "copilot-cli",
  find: findCopilotSessions,
  read: (source, cursor, sink) =>
    source.file.endsWith(REWIND_INDEX)
      ? readRewindIndex(source.file, sink)
      : readLog(source.file, cursor, sink, eventLog(sink)),
  running: (env) => (env.COPILOT_CLI === "1" ? { sessionId: env.COPILOT_AGENT_SESSION_ID || undefined } : undefined),
};
