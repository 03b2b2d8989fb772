import { aider } from "./aider/index.ts";
import { claudeCode } from "./claude-code/index.ts";
import { codex } from "./codex/index.ts";
import { copilot } from "./copilot/index.ts";
import { copilotCli } from "./copilot-cli/index.ts";
import { cursor } from "./cursor/index.ts";
import { geminiCli } from "./gemini-cli/index.ts";
import { opencode } from "./opencode/index.ts";
import type { Provider } from "./provider.ts";
import { windsurf } from "./windsurf/index.ts";

/** An agent started by another inherits its markers, so those more often started that way come first. */
export const providers: Provider[] = [
  codex,
  geminiCli,
  aider,
  opencode,
  copilotCli,
  claudeCode,
  cursor,
  windsurf,
  copilot,
];
