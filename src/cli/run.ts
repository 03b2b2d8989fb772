import { Command, CommanderError } from "commander";
import { description, version } from "../../package.json";
import { UsageError } from "../support/errors.ts";
import { arrangeHelp, HELP_STYLE } from "./help.ts";
import { reportError, writeOut } from "./print.ts";

/** Adds one subcommand. Every file in `commands/` exports one as `define`, and is named after it. */
export type CommandDefinition = (program: Command) => void;

export function createProgram(definitions: CommandDefinition[]): Command {
  const program = new Command("git why")
    .description(description)
    .version(version)
    .enablePositionalOptions()
    .configureOutput({ writeOut, outputError: reportUsage })
    .configureHelp(HELP_STYLE)
    .exitOverride();
  for (const define of definitions) define(program);
  arrangeHelp(program);
  return program;
}

export async function runCli(definitions: CommandDefinition[]): Promise<void> {
  try {
    await createProgram(definitions).parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else process.exitCode = reportError(error);
  }
  // Node would wait for V8 to finish optimising code that will never run again. On Windows, output may be pending.
  if (process.platform !== "win32") process.exit();
}

/** Commander's complaints, in the form of all others. */
function reportUsage(text: string): void {
  const [, problem = text, guess] = /^error: (.*?)(?:\n\(Did you mean (.*)\))?\n?$/s.exec(text) ?? [];
  reportError(new UsageError(problem, guess ? `did you mean ${guess}` : "add -h to see the usage, and an example"));
}
