import { type Command, Option } from "commander";
import { openRepo } from "../../git/repo.ts";
import { review } from "../../insight/review/review.ts";
import { watchIndexing } from "../indexing.ts";
import { count } from "../options.ts";
import { printJson, writeOut } from "../print.ts";
import { type OutputOptions, page, styleFor, withOutputOptions } from "../terminal.ts";
import { asMarkdown, asText } from "../views/outline.ts";
import { reviewOutline } from "../views/review.ts";

export function define(program: Command): void {
  withOutputOptions(program.command("review"))
    .summary("show the reasons that a change would undo")
    .description(
      "For the lines that a change removes or rewrites, shows why they were there. Then the change's own reasons, its " +
        "share by agents, risky files, usual companions that are missing, and who knows the code.",
    )
    .argument("[range]", "BASE..TIP or one commit; by default what is staged, or else this branch against main")
    .addOption(new Option("--markdown", "print a comment for a pull request").conflicts("json"))
    .option("-n, --max-count <count>", "list this many in each part; JSON has all", count, 10)
    .action(async (range: string | undefined, options: OutputOptions & { markdown?: boolean; maxCount: number }) => {
      const repo = await openRepo();
      const reviewed = await review(repo, range, watchIndexing());
      if (options.json) return printJson(reviewed);
      const outline = reviewOutline(reviewed, options.maxCount);
      await (options.markdown
        ? writeOut(asMarkdown(outline))
        : page(repo, [asText(outline, await styleFor(repo, options))]));
    });
}
