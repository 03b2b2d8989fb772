import type { Command } from "commander";
import { type Forgetting, forget } from "../../capture/forget.ts";
import { openRepo } from "../../git/repo.ts";
import type { FiledEntry } from "../../record/store.ts";
import { counted, oneLine } from "../../support/text.ts";
import { printJson, printLine } from "../print.ts";
import { shortHash } from "../views/text.ts";

export function define(program: Command): void {
  program
    .command("forget")
    .summary("remove an entry")
    .description(
      "Removes an entry from .why/ and stages that, with a marker that keeps merges and backfill from reviving it. " +
        "Commits that already hold it are not rewritten.",
    )
    .argument("<id>", "the entry's id, or its first four characters or more")
    .option("--turn", "also the entries that the same prompt left for other files")
    .option("--json", "print JSON")
    .action(async (id: string, options: { turn?: boolean; json?: boolean }) => {
      const done = await forget(await openRepo(), id, options.turn ?? false);
      const brief = (filed: FiledEntry[]): object[] => filed.map(({ path, entry }) => ({ id: entry.id, path }));
      if (options.json) printJson({ ...done, forgotten: brief(done.forgotten), sameTurn: brief(done.sameTurn) });
      else printLine(view(done).join("\n"));
    });
}

function view({ forgotten, sameTurn, commits: [first] }: Forgetting): string[] {
  const lines = forgotten.map(({ path, entry }) => oneLine(`Removed ${entry.id} from the records of ${path}.`));
  lines.push("The change is staged; commit it.");
  if (sameTurn[0]) {
    const others = counted(sameTurn.length, "other entry", "other entries");
    lines.push(
      "",
      `The same prompt is in ${others}. To remove those too:`,
      `  git why forget --turn ${oneLine(sameTurn[0].entry.id)}`,
    );
  }
  if (!first) return lines;
  return [
    ...lines,
    "",
    `History still holds it, from commit ${shortHash(first)} on, and so does every clone of that.`,
    "That commit's What and Why trailers may repeat some of it.",
    "  If it held a secret, revoke that secret now.",
    `  If not pushed yet, edit it out with 'git rebase -i ${shortHash(first)}^'.`,
    "  If pushed, rewrite history with 'git filter-repo --replace-text FILE --replace-message FILE',",
    "  force-push, and have everyone clone again.",
    "  After either, delete .git/why/, where the search index keeps a copy.",
  ];
}
