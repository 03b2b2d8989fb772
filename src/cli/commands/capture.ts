import type { Command } from "commander";
import { applyWrites } from "../../capture/apply.ts";
import { type CapturePlan, planCapture } from "../../capture/plan.ts";
import { planStated } from "../../capture/stated.ts";
import { openRepo, repoPath } from "../../git/repo.ts";
import { entryJson } from "../../record/json.ts";
import { formatTrailers } from "../../record/trailers.ts";
import { note, printJson, writeOut } from "../print.ts";
import { nothingNew } from "../views/text.ts";

interface Options {
  message?: string;
  dryRun?: boolean;
  json?: boolean;
}

export function define(program: Command): void {
  program
    .command("capture")
    .summary("record why for the staged changes now")
    .description(
      "Stages the entries for the staged changes and prints their trailers. The hooks do this at every commit; " +
        "run it yourself to preview the records, to give your own reason, or before a commit that skips hooks.",
    )
    .argument("[path...]", "only the staged files at or below these paths")
    .option("-m, --message <text>", "record this reason of your own instead of looking for a session")
    .option("-n, --dry-run", "print the entries and change nothing")
    .option("--json", "print JSON")
    .action(async (typedPaths: string[], options: Options) => {
      const repo = await openRepo();
      const paths = typedPaths.map((path) => repoPath(repo, path));
      const { message } = options;
      const plan = await (message === undefined ? planCapture(repo, { paths }) : planStated(repo, message, paths));
      if (!options.dryRun) await applyWrites(repo, plan.writes);
      for (const warning of plan.warnings) note(warning);
      print(plan, options);
    });
}

function print({ entries, trailers, summary, warnings }: CapturePlan, { dryRun = false, json }: Options): void {
  if (json) {
    printJson({
      dryRun,
      entries: entries.map(({ path, entry }) => entryJson(entry, path)),
      trailers,
      summary,
      warnings,
    });
    return;
  }
  if (dryRun) for (const { entry } of entries) writeOut(`${entry.source}\n\n`);
  writeOut(formatTrailers(trailers));
  if (entries.length === 0) note(nothingNew(summary, Object.keys(trailers).length > 0));
  else note(`${dryRun ? "would record" : "staged"} ${summary}`);
}
