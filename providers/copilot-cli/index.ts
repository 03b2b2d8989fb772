import type { Provider } from "../provider.ts";
import { findCopilotSessions } from "./find.ts";
import type { Cursor } from "./read.ts";

export const copilotCli: Provider<Cursor> = {
  name: "copilot-cli",
  find: findCopilotSessions,
  read: (...args) => import("./read.ts").then(({ read }) => read(...args)),
  running: (env) => (env.COPILOT_CLI === "1" ? { sessionId: env.COPILOT_AGENT_SESSION_ID || undefined } : undefined),
};
