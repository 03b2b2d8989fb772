import { claudeCode } from "./claude-code/index.ts";
import { codex } from "./codex/index.ts";
import { copilot } from "./copilot/index.ts";
import { copilotCli } from "./copilot-cli/index.ts";
import type { Provider } from "./provider.ts";

/** An agent started by another inherits its markers, so those more often started that way come first. */
export const providers: Provider[] = [codex, copilotCli, claudeCode, copilot];
