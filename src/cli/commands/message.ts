import type { Command } from "commander";
import { openRepo } from "../../git/repo.ts";
import { suggestMessage } from "../../insight/message.ts";
import { note, printJson, writeOut } from "../print.ts";

export function define(program: Command): void {
  program
    .command("message")
    .summary("suggest a commit message for the staged changes")
    .description(
      "Prints a subject in the repository's own style, and the trailers, from the sessions or a stated reason. " +
        "With neither, a configured model writes them from the diff. To use it: git why message | git commit -eF -",
    )
    .option("--offline", "use no model, even with one configured")
    .option("--json", "print JSON")
    .action(async ({ json, offline }: { json?: boolean; offline?: boolean }) => {
      const suggestion = await suggestMessage(await openRepo(), { offline });
      for (const warning of suggestion.warnings) note(warning);
      if (json) printJson(suggestion);
      else writeOut(suggestion.message);
    });
}
