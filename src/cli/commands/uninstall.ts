import type { Command } from "commander";
import { openRepo } from "../../git/repo.ts";
import { removeHooks } from "../../setup/hooks.ts";

export function define(program: Command): void {
  program
    .command("uninstall")
    .summary("stop recording in this clone")
    .description("Puts the hooks back as they were before init. The records in .why/ stay.")
    .action(async () => {
      await removeHooks(await openRepo());
      console.log("Removed git-why's hooks. The records in .why/ stay.");
    });
}
