import { Command, CommanderError } from "commander";
import { description, version } from "../../package.json";
import { codeOf } from "../support/errors.ts";
import { reportError } from "./report.ts";

/** Adds one subcommand. Every file in `commands/` exports one as `define`, and is named after it. */
export type CommandDefinition = (program: Command) => void;

export function createProgram(definitions: CommandDefinition[]): Command {
  const program = new Command("git why")
    .description(description)
    .version(version)
    .enablePositionalOptions()
    .showHelpAfterError("hint: add -h to see the usage")
    .exitOverride();
  for (const define of definitions) define(program);
  return program;
}

export async function runCli(definitions: CommandDefinition[]): Promise<void> {
  process.stdout.on("error", (error) => process.exit(codeOf(error) === "EPIPE" ? 0 : reportError(error)));
  try {
    await createProgram(definitions).parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else process.exitCode = reportError(error);
  }
}
