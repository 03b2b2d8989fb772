import type { Provider } from "../provider.ts";
import type { LogCursor } from "../support/lines.ts";
import { findRollouts } from "./find.ts";
import type { State } from "./log.ts";

export const codex: Provider<LogCursor<State>> = {
  name: "codex",
  find: findRollouts,
  read: (source, cursor, sink) => import("./read.ts").then(({ read }) => read(source, cursor, sink)),
  running: (env) => (env.CODEX_THREAD_ID ? { sessionId: env.CODEX_SESSION_ID || env.CODEX_THREAD_ID } : undefined),
};
