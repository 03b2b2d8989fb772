import type { Command } from "commander";
import { openRepo } from "../../git/repo.ts";
import { installHooks } from "../../setup/hooks.ts";
import { shownPath } from "../../setup/sites.ts";

export function define(program: Command): void {
  program
    .command("init")
    .summary("start recording in this clone")
    .description("Installs the git hooks that record why, keeping any hook already there. Safe to repeat.")
    .action(async () => {
      const repo = await openRepo();
      const { site } = await installHooks(repo);
      console.log(`Hooks are installed in ${shownPath(repo, site.folder)}.`);
    });
}
