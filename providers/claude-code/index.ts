import type { Provider, Running } from "../provider.ts";
import type { LogCursor } from "../support/lines.ts";
import { findClaudeSessions } from "./find.ts";
import type { State } from "./log.ts";

export const claudeCode: Provider<LogCursor<State>> = {
  name: "claude-code",
  find: findClaudeSessions,
  read: (source, cursor, sink) => import("./read.ts").then(({ read }) => read(source, cursor, sink)),
  running(env): Running | undefined {
    if (env.CLAUDECODE !== "1") return undefined;
    const attended = env.CLAUDE_CODE_SESSION_ATTENDED;
    return {
      sessionId: env.CLAUDE_CODE_SESSION_ID || undefined,
      unattended: attended ? attended === "0" : env.CLAUDE_CODE_ENTRYPOINT === "sdk-cli",
    };
  },
};
