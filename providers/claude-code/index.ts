import type { Provider, Running } from "../provider.ts";
import { type LogCursor, readLog } from "../support/lines.ts";
import { findClaudeSessions } from "./find.ts";
import { claudeLog, type State } from "./log.ts";

export const claudeCode: Provider<LogCursor<State>> = {
  name: "claude-code",
  find: findClaudeSessions,
  read: (source, cursor, sink) => readLog(source.file, cursor, sink, claudeLog(source, sink)),
  running(env): Running | undefined {
    if (env.CLAUDECODE !== "1") return undefined;
    const attended = env.CLAUDE_CODE_SESSION_ATTENDED;
    return {
      sessionId: env.CLAUDE_CODE_SESSION_ID || undefined,
      unattended: attended ? attended === "0" : env.CLAUDE_CODE_ENTRYPOINT === "sdk-cli",
    };
  },
};
