import type { Command } from "commander";
import { compact } from "../../capture/compact.ts";
import { openRepo } from "../../git/repo.ts";
import { counted } from "../../support/text.ts";
import { note, printJson, printLine } from "../print.ts";

export function define(program: Command): void {
  program
    .command("compact")
    .summary("fold fragments into one record per file")
    .description(
      "Moves the entries of the fragments layout into .why/PATH.md and stages that. No entry changes. " +
        "Do it on the main branch only, as two branches that both compact conflict on GitHub.",
    )
    .option("-n, --dry-run", "say what would be folded and change nothing")
    .option("--json", "print JSON")
    .action(async ({ dryRun = false, json }: { dryRun?: boolean; json?: boolean }) => {
      const { folded, left } = await compact(await openRepo(), dryRun);
      for (const file of left) note(`left ${file}: it is damaged or holds more than entries`);
      if (json) return printJson({ dryRun, folded, left });
      const fragments = counted(folded.length, "fragment");
      if (folded.length === 0) printLine("No fragments to fold.");
      else printLine(dryRun ? `Would fold ${fragments}.` : `Folded ${fragments}. The change is staged; commit it.`);
    });
}
