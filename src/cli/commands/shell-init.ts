import { basename } from "node:path";
import type { Command } from "commander";
import { UsageError } from "../../support/errors.ts";
import { writeOut } from "../print.ts";
import { SHELL_SCRIPTS } from "../shells.ts";

export function define(program: Command): void {
  program
    .command("shell-init")
    .summary("print completions and 'git log --trailer' for a shell")
    .description(
      'Add eval "$(git why shell-init bash)" to ~/.bashrc, the same with zsh to ~/.zshrc, or ' +
        "git why shell-init fish | source to config.fish. It completes git why's commands and options, " +
        "and makes git log --trailer='Mode: autonomous' work. All else goes to git untouched.",
    )
    .argument("[shell]", "bash, zsh or fish; by default the one in $SHELL")
    .action((shell: string = basename(process.env.SHELL ?? "bash").replace(/\.exe$/, "")) => {
      const script = SHELL_SCRIPTS.get(shell);
      if (!script) throw new UsageError(`no script for the shell '${shell}'`, "name one of: bash, zsh, fish");
      writeOut(script(program));
    });
}
