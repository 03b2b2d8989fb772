/** Aider is not among them: it has neither MCP nor skills. */
export const AGENT_NAMES = [
  "claude-code",
  "codex",
  "copilot",
  "copilot-cli",
  "cursor",
  "gemini-cli",
  "opencode",
  "windsurf",
] as const;

export type AgentName = (typeof AGENT_NAMES)[number];
