import type { Provider } from "../provider.ts";
import { type LogCursor, readLog } from "../support/lines.ts";
import { readChat } from "./chat.ts";
import { findChats, TRANSCRIPTS } from "./find.ts";
import { type State, transcriptLog } from "./transcript.ts";

/** Copilot Chat in VS Code. */
export const copilot: Provider<LogCursor<State> | undefined> = {
  name: "copilot",
  find: findChats,
  read: (source, cursor, sink) =>
    source.file.includes(TRANSCRIPTS)
      ? readLog(source.file, cursor, sink, transcriptLog(source, sink))
      : readChat(source, sink),
  running: (env) => (env.AI_AGENT === "github_copilot_vscode_agent" || env.COPILOT_AGENT === "1" ? {} : undefined),
};
