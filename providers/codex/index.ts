import type { Provider } from "../provider.ts";
import { type LogCursor, readLog } from "../support/lines.ts";
import { findRollouts } from "./find.ts";
import { rolloutLog, type State } from "./log.ts";

export const codex: Provider<LogCursor<State>> = {
  name: "codex",
  find: findRollouts,
  read: (source, cursor, sink) => readLog(source.file, cursor, sink, rolloutLog(sink)),
  running: (env) => (env.CODEX_THREAD_ID ? { sessionId: env.CODEX_SESSION_ID || env.CODEX_THREAD_ID } : undefined),
};
