import type { Command } from "commander";
import { applyWrites } from "../../capture/apply.ts";
import { type BackfillPlan, planBackfill } from "../../capture/backfill/plan.ts";
import { openRepo } from "../../git/repo.ts";
import { entryJson } from "../../record/json.ts";
import { counted, oneLine } from "../../support/text.ts";
import { note, printJson, printLine } from "../print.ts";
import { progressBar } from "../progress.ts";
import { shortHash } from "../views/text.ts";

interface Options {
  dryRun?: boolean;
  progress?: boolean;
  json?: boolean;
}

export function define(program: Command): void {
  program
    .command("backfill")
    .summary("record why for commits that already exist")
    .description(
      "Explains past commits from the sessions still on disk, and stages entries that name their commit. " +
        "It rewrites no history and can be repeated. A commit made here with GIT_WHY_SKIP is left out unless named.",
    )
    .argument("[range...]", "ranges such as main..HEAD, or single commits; by default all that the sessions reach")
    .option("-n, --dry-run", "print the entries and change nothing")
    .option("--progress", "show progress even when stderr is not a terminal")
    .option("--json", "print JSON")
    .action(async (revisions: string[], { dryRun = false, progress, json }: Options) => {
      const repo = await openRepo();
      const bar = progressBar("Explaining commits", progress);
      const plan = await planBackfill(repo, { revisions, onProgress: bar.update }).finally(bar.end);
      if (!dryRun) await applyWrites(repo, plan.writes);
      for (const warning of plan.warnings) note(warning);
      if (json) printJson(asJson(plan, dryRun));
      else printLine(view(plan, dryRun).join("\n"));
    });
}

function asJson({ commits, examined, skipped, warnings }: BackfillPlan, dryRun: boolean): object {
  const listed = commits.map((it) => ({ ...it, entries: it.entries.map(({ entry, path }) => entryJson(entry, path)) }));
  return { dryRun, examined, commits: listed, skipped, warnings };
}

function view({ commits, examined, skipped }: BackfillPlan, dryRun: boolean): string[] {
  const lines = commits.flatMap(({ commit, subject, entries }) => [
    `${shortHash(commit)} ${oneLine(subject)} (${counted(entries.length, "entry", "entries")})`,
    ...(dryRun ? entries.map(({ entry }) => `\n${entry.source}\n`) : []),
  ]);
  const total = counted(commits.flatMap(({ entries }) => entries).length, "entry", "entries");
  const share = `${total} for ${commits.length} of ${counted(examined, "commit")}`;
  if (commits.length === 0) lines.push("Nothing to add: no session on disk wrote a change that has no entry yet.");
  else lines.push(dryRun ? `Would add ${share}.` : `Staged ${share}. Read them with 'git diff --cached', then commit.`);
  if (skipped.length > 0)
    lines.push(`Left out ${counted(skipped.length, "commit")} made with GIT_WHY_SKIP; name one to record it.`);
  return lines;
}
