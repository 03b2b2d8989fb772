import type { Command } from "commander";
import { type Repo, repoPath } from "../../git/repo.ts";
import { search } from "../../history/search/search.ts";
import { watchIndexing } from "../indexing.ts";
import { count, modes, repeated } from "../options.ts";
import { note, printJson } from "../print.ts";
import { reposOf } from "../repos.ts";
import { type OutputOptions, page, styleFor, withOutputOptions } from "../terminal.ts";
import { searchResultView } from "../views/search.ts";

interface Options extends OutputOptions {
  maxCount: number;
  path?: string[];
  author?: string[];
  agent?: string[];
  mode?: string[];
  since?: string;
  until?: string;
  repo?: string[];
  offline?: boolean;
}

export function define(program: Command): void {
  withOutputOptions(program.command("search"))
    .summary("find commits and entries by what they are about")
    .description(
      "Ranks HEAD's history by its messages, entries, paths and the words of its diffs. Forms of a word, camelCase " +
        `and typos are understood. For an exact phrase, put double quotes inside the query: '"token refresh"'.`,
    )
    .argument("<query...>", "words, or a sentence")
    .option("-n, --max-count <count>", "show this many", count, 10)
    .option("--path <path>", "only commits that change this file or folder; may be repeated", repeated)
    .option("--author <text>", "only commits whose author's name or address holds this", repeated)
    .option("--agent <name>", "only commits by this agent", repeated)
    .option("--mode <mode>", "only hitl or autonomous commits", modes)
    .option("--since <date>", "only commits authored from this date on")
    .option("--until <date>", "only commits authored up to this date")
    .option("--repo <folder>", "search this repository instead; repeat it to search several together", repeated)
    .option("--offline", "rank by keywords alone, even with a model configured")
    .action(async (words: string[], options: Options) => {
      const repos = await reposOf(options.repo);
      const [first] = repos as [Repo];
      const { maxCount: limit, author: authors, agent: agents, mode, since, until, offline } = options;
      const paths = options.path?.map((path) => repoPath(first, path));
      const asked = { limit, paths, authors, agents, modes: mode, since, until, offline, ...watchIndexing() };
      // Now, as starting git takes longer once the index is in memory.
      const style = options.json ? undefined : await styleFor(first, options);
      const found = await search(repos, words.join(" "), asked);
      for (const warning of found.warnings) note(warning);
      if (!style) return printJson(found);
      for (const { typed, meant } of found.corrections) note(`searched for '${meant}' in place of '${typed}'`);
      if (found.results.length === 0) return note("nothing matches");
      const how = found.ranking === "hybrid" ? "keywords and meaning" : "keywords";
      const views = found.results.map((result) => searchResultView(result, style, repos.length > 1));
      await page(first, [`${views.join("\n")}\n${style.paint.dim(`Ranked by ${how}.`)}\n`]);
    });
}
