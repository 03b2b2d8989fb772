import type { Command } from "commander";
import { openRepo, repoPath } from "../../git/repo.ts";
import { withHistory } from "../../history/open.ts";
import { type Catchup, catchup, type Happening } from "../../insight/catchup.ts";
import { counted, oneLine } from "../../support/text.ts";
import { watchIndexing } from "../indexing.ts";
import { count } from "../options.ts";
import { printJson } from "../print.ts";
import { type OutputOptions, page, type Style, styleFor, withOutputOptions } from "../terminal.ts";
import { commitLine } from "../views/entry.ts";
import { shortHash, wrap } from "../views/text.ts";

interface Options extends OutputOptions {
  since?: string;
  path?: string;
  maxCount: number;
}

export function define(program: Command): void {
  withOutputOptions(program.command("catchup"))
    .summary("show what happened while you were away, and why")
    .description("Groups the commits that came into HEAD since a revision or a date by area, each with its reason.")
    .argument("[since...]", "a revision, 2026-04-11 or 2 weeks ago; your last commit unless given")
    .option("--since <when>", "the same")
    .option("--path <path>", "only changes to this file or folder")
    .option("-n, --max-count <count>", "list this many commits in each area", count, 10)
    .action(async (words: string[], options: Options) => {
      const repo = await openRepo();
      const asked = {
        since: options.since ?? (words.join(" ") || undefined),
        path: options.path && repoPath(repo, options.path),
        limit: options.maxCount,
      };
      const news = await withHistory(repo, watchIndexing(), (history) => catchup(history, asked));
      await (options.json ? printJson(news) : page(repo, [view(news, await styleFor(repo, options))]));
    });
}

function view({ since, commits, routine, areas }: Catchup, style: Style): string {
  const { paint, width } = style;
  const from = `${oneLine(since.text)}${since.commit ? ` (${shortHash(since.commit)})` : ""}`;
  const unlisted = routine > 0 ? `; ${routine} routine, such as merges, and not listed` : "";
  const one = (it: Happening): string => {
    const reason = it.reason && `${it.reason.from === "summary" ? "Model-written: " : ""}${it.reason.text}`;
    return `  ${commitLine(it, style)}\n${reason ? wrap(reason, "      ", width) : ""}`;
  };
  const sections = areas.map(({ area, count: all, commits: some }) => {
    const more = all > some.length ? paint.dim(`  and ${all - some.length} more; -n lists more\n`) : "";
    return `\n${paint.bold(area === "." ? "The top folder" : oneLine(area))}, ${counted(all, "commit")}\n${some.map(one).join("")}${more}`;
  });
  return `${commits === 0 ? "Nothing new" : counted(commits, "commit")} since ${from}${unlisted}.\n${sections.join("")}`;
}
