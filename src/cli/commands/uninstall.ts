import type { Command } from "commander";
import { openRepo } from "../../git/repo.ts";
import { uninstall } from "../../setup/uninstall.ts";
import { oneLine } from "../../support/text.ts";
import { printJson, printLine } from "../print.ts";

export function define(program: Command): void {
  program
    .command("uninstall")
    .summary("stop recording in this clone")
    .description(
      "Puts the hooks, git settings and agents' files back as they were before init, and deletes the cache. The records stay.",
    )
    .option("--json", "print JSON")
    .action(async (options: { json?: boolean }) => {
      const done = await uninstall(await openRepo());
      if (options.json) return printJson(done);
      const lines = [
        done.wasSetUp
          ? "git-why no longer records in this clone. The records in .why/ stay."
          : "git-why was not set up in this clone.",
        ...done.restored.map((file) => `Took its lines out of ${file}.`),
        ...done.kept.map((file) => `Its part of ${file} was edited, so remove that by hand.`),
        ...done.left.map((folder) => `Its lines in ${folder} stay for others who use them, and do nothing here.`),
      ];
      printLine(lines.map(oneLine).join("\n"));
    });
}
