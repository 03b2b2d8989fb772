import type { Provider } from "../provider.ts";
import { findChats } from "./find.ts";
import type { Cursor } from "./read.ts";

/** Copilot Chat in VS Code. */
export const copilot: Provider<Cursor> = {
  name: "copilot",
  find: findChats,
  read: (...args) => import("./read.ts").then(({ read }) => read(...args)),
  running: (env) => (env.AI_AGENT === "github_copilot_vscode_agent" || env.COPILOT_AGENT === "1" ? {} : undefined),
};
