import { Command, CommanderError } from "commander";
import { description, version } from "../../package.json";
import { reportError, writeOut } from "./print.ts";

/** Adds one subcommand. Every file in `commands/` exports one as `define`, and is named after it. */
export type CommandDefinition = (program: Command) => void;

export function createProgram(definitions: CommandDefinition[]): Command {
  const program = new Command("git why")
    .description(description)
    .version(version)
    .enablePositionalOptions()
    .showHelpAfterError("hint: add -h to see the usage")
    .configureOutput({ writeOut })
    .exitOverride();
  for (const define of definitions) define(program);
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
