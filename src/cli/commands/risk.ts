import type { Command } from "commander";
import { openRepo, repoPath } from "../../git/repo.ts";
import { withHistory } from "../../history/open.ts";
import { type Owner, type Risk, type RiskReport, risk } from "../../insight/risk.ts";
import { percent } from "../../support/percent.ts";
import { oneLine } from "../../support/text.ts";
import { watchIndexing } from "../indexing.ts";
import { count } from "../options.ts";
import { printJson } from "../print.ts";
import { type OutputOptions, page, type Style, styleFor, withOutputOptions } from "../terminal.ts";

export function define(program: Command): void {
  withOutputOptions(program.command("risk"))
    .summary("show how likely code is to need fixing, and who knows it")
    .description(
      "Gives a file, a folder or the repository a level with its reasons, its owners and bus factor, its hotspots, and " +
        "the files whose main author has left. Merges, bots, formatting and generated files are not counted.",
    )
    .argument("[path]", "a file or folder; the whole repository unless given")
    .option("-n, --max-count <count>", "list this many of a folder's files", count, 10)
    .action(async (typed: string | undefined, options: OutputOptions & { maxCount: number }) => {
      const repo = await openRepo();
      const path = typed === undefined ? "" : repoPath(repo, typed);
      const style = options.json ? undefined : await styleFor(repo, options);
      const report = await withHistory(repo, watchIndexing(), (history) => risk(history, path, options.maxCount));
      await (style ? page(repo, [view(report, style)]) : printJson(report));
    });
}

function view(
  { path, level, reasons, busFactor, owners, hotspots, ghosts, asOf }: RiskReport,
  { paint }: Style,
): string {
  const colours = { low: paint.green, medium: paint.yellow, high: paint.red };
  const section = (title: string, rows: string[]): string[] =>
    rows.length > 0 ? ["", paint.bold(title), ...rows.map((row) => `  ${row}`)] : [];
  const ownerRow = ({ share, name, left, lastSeen, lastChange }: Owner): string =>
    `${percent(share).padStart(4)}  ${oneLine(name)}  ${paint.dim(left ? `left; last commit ${lastSeen}` : `last change here ${lastChange}`)}`;
  const hotRow = (file: Risk): string =>
    `${colours[file.level](file.level.padEnd(6))}  ${oneLine(file.path)}  ${paint.dim(`${file.recentChanges} recent, ${file.changes} in all`)}`;
  const ghostRow = ({ path: file, owners: [main] }: Risk): string =>
    `${oneLine(file)}  ${paint.dim(oneLine(`${percent(main?.share ?? 0)} by ${main?.name}, last commit ${main?.lastSeen}`))}`;
  const lines = [
    `${paint.bold(path === "." ? "This repository" : oneLine(path))}: ${colours[level](level)} risk of needing a fix, as of ${asOf}`,
    ...reasons.map((reason) => `  - ${oneLine(reason)}`),
    ...section(`Owners (bus factor ${busFactor})`, owners.map(ownerRow)),
    ...section("Hotspots", hotspots.map(hotRow)),
    ...section("Ghost code", ghosts.map(ghostRow)),
  ];
  return `${lines.join("\n")}\n`;
}
