import { join } from "node:path";
import type { Command } from "commander";
import { followedPaths, type LoggedCommit, logCommits, trailerValues } from "../../explain/log.ts";
import { sortLogArguments } from "../../explain/log-arguments.ts";
import { openRepo } from "../../git/repo.ts";
import { printWithGit } from "../../git/terminal.ts";
import { counted, oneLine } from "../../support/text.ts";
import { modes, repeated } from "../options.ts";
import { note, printJson } from "../print.ts";
import { type OutputOptions, page, type Style, styleFor, withOutputOptions } from "../terminal.ts";
import { commitLine } from "../views/entry.ts";

interface Options extends OutputOptions {
  trailer?: string[];
  agent?: string[];
  mode?: string[];
  recorded?: boolean;
  gitFormat?: boolean;
}

export function define(program: Command): void {
  withOutputOptions(program.command("log"))
    .summary("list commits with their agent, mode and reasons")
    .description(
      "Takes git log's revisions, paths, dates and limits, and marks with * the commits that have entries. " +
        "With one of git log's own format options, such as --oneline or -p, git prints the chosen commits.",
    )
    .usage("[options] [git log options] [revisions] [[--] paths]")
    .argument("[args...]", "as for git log")
    .option("--trailer <trailer>", "only commits with this 'Key: value', or this key; all must match", repeated)
    .option("--agent <name>", "only commits by this agent; may be repeated", repeated)
    .option("--mode <mode>", "only hitl or autonomous commits", modes)
    .option("--recorded", "only commits that have entries")
    .option("--git-format", "print as git log does")
    .allowUnknownOption()
    .action(async (operands: string[], options: Options) => {
      const repo = await openRepo();
      const here = { ...repo, root: join(repo.root, repo.prefix) };
      const args = sortLogArguments(withDashes(operands), here.root);
      const { trailer: trailers, agent: agents, mode, recorded } = options;
      const batches = logCommits(repo, args, { trailers, agents, modes: mode, recorded });
      if (options.json) return printJson({ commits: (await collect(batches)).map(asJson) });
      if (!options.gitFormat && args.display.length === 0)
        return page(repo, views(batches, await styleFor(repo, options)));
      const colour =
        options.color === undefined ? [] : [`--color=${options.color === true ? "always" : options.color || "never"}`];
      // A graph of commits picked out of a history would be a false one.
      const display = [...args.display.filter((arg) => arg !== "--graph"), ...colour];
      const hashes = (await collect(batches)).map(({ commit }) => commit);
      if (args.display.includes("--graph")) note("--graph is left out; git log itself draws it");
      process.exitCode = printWithGit(here, hashes, [...display, "--", ...(await followedPaths(repo, args))]);
    });
}

/** Commander sometimes drops the `--`, which tells a deleted file from a revision. */
function withDashes(operands: string[]): string[] {
  const dashes = process.argv.indexOf("--");
  if (dashes < 0 || operands.includes("--")) return operands;
  return operands.toSpliced(operands.length - (process.argv.length - dashes - 1), 0, "--");
}

async function collect(batches: AsyncIterable<LoggedCommit[]>): Promise<LoggedCommit[]> {
  const all: LoggedCommit[][] = [];
  for await (const batch of batches) all.push(batch);
  return all.flat();
}

function asJson(commit: LoggedCommit): object {
  return { ...commit, entries: commit.entries.map(({ path, attributes }) => ({ ...attributes, path })) };
}

async function* views(batches: AsyncIterable<LoggedCommit[]>, style: Style): AsyncGenerator<string> {
  let shown = 0;
  for await (const batch of batches) {
    shown += batch.length;
    yield batch.map((commit) => view(commit, style)).join("");
  }
  if (shown === 0) note("no commit matches");
}

function view(commit: LoggedCommit, style: Style): string {
  const { entries, agents, mode } = commit;
  const { paint } = style;
  const count = entries.length > 0 && counted(entries.length, "entry", "entries");
  const facts = oneLine([agents.join(", "), mode, count].filter(Boolean).join(" · "));
  const reasons = ["What", "Why"].flatMap((key) => {
    return trailerValues(commit, key).map((value) => `${paint.green(`${key}:`.padEnd(5))} ${oneLine(value)}`);
  });
  const details = [...(facts ? [paint.dim(facts)] : []), ...reasons].map((line) => `    ${line}\n`);
  return `${count ? paint.cyan("*") : " "} ${commitLine(commit, style)}\n${details.join("")}`;
}
