import type { Command } from "commander";
import { openRepo, repoPath } from "../../git/repo.ts";
import { withHistory } from "../../history/open.ts";
import { MOST_FILES, type Related, related } from "../../insight/related.ts";
import { percent } from "../../support/percent.ts";
import { counted, oneLine } from "../../support/text.ts";
import { watchIndexing } from "../indexing.ts";
import { count } from "../options.ts";
import { note, printJson, printLine } from "../print.ts";

export function define(program: Command): void {
  program
    .command("related")
    .summary("list the files that change together with one")
    .description(
      "Counts the commits in which each other file changed with a file or folder, and what share of its commits " +
        `that is. Commits of more than ${MOST_FILES} files, merges, bots and formatting are not counted.`,
    )
    .argument("<path>", "a file or folder")
    .option("-n, --max-count <count>", "list this many", count, 10)
    .option("--json", "print JSON")
    .action(async (typed: string, { json, maxCount }: { json?: boolean; maxCount: number }) => {
      const repo = await openRepo();
      const found = await withHistory(repo, watchIndexing(), (history) =>
        related(history, repoPath(repo, typed), maxCount),
      );
      if (json) printJson(found);
      else if (found.files.length > 0) printLine(view(found).join("\n"));
      else note(`no file changed with '${found.path}' more than once in its ${counted(found.commits, "commit")}`);
    });
}

function view({ path, commits, tooLarge, files }: Related): string[] {
  const width = String(files[0]?.together).length;
  return [
    `Of ${counted(commits, "commit")} to ${oneLine(path)}${tooLarge > 0 ? ` (and ${tooLarge} too large to count)` : ""}:`,
    ...files.map(
      (file) =>
        `  ${percent(file.confidence).padStart(4)}  ${String(file.together).padStart(width)} with  ${oneLine(file.path)}`,
    ),
  ];
}
