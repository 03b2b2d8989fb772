import type { Command } from "commander";

export function define(program: Command): void {
  program
    .command("mcp")
    .summary("serve the history to coding agents")
    .description(
      "Speaks the Model Context Protocol on stdin and stdout, for the repository of the current folder. " +
        "Agents start it themselves once 'git why init --agent NAME' has registered it.",
    )
    .action(async () => (await import("../../mcp/server.ts")).serve());
}
