import type { Command } from "commander";
import type { LinkedPlan } from "../../explain/plans.ts";
import { type Shown, show } from "../../explain/show.ts";
import { openRepo } from "../../git/repo.ts";
import { entryJson } from "../../record/json.ts";
import { stripControls } from "../../support/text.ts";
import { note, printJson } from "../print.ts";
import { type OutputOptions, page, type Style, styleFor, withOutputOptions } from "../terminal.ts";
import { commitView, entryView, reportDamage } from "../views/entry.ts";
import { linkedPlanItem } from "../views/linked-plan.ts";
import { itemText } from "../views/outline.ts";

export function define(program: Command): void {
  withOutputOptions(program.command("show"))
    .summary("show why a file, a line or a commit is as it is")
    .description(
      "Prints the entries of a file or folder, newest first; the entry behind FILE:LINE or FILE:FIRST-LAST; " +
        "those of a commit; or one entry by its id. Where a name is both a file and a revision, NAME^0 is the commit.",
    )
    .argument("[target]", "FILE, FILE:LINE, COMMIT or an entry id; the last commit unless given")
    .option("--follow", "add the entries left under the file's earlier names")
    .action(async (target: string | undefined, options: OutputOptions & { follow?: boolean }) => {
      const repo = await openRepo();
      const shown = await show(repo, target ?? "HEAD^0", options);
      reportDamage(shown.damage);
      if (options.json) return printJson(asJson(shown));
      await page(repo, [view(shown, await styleFor(repo, options))]);
      if (shown.entries.length === 0) note(whyNothing(shown));
    });
}

function asJson({ entries, commits, damage, plans }: Shown & { plans: LinkedPlan[] }): object {
  return { entries: entries.map(({ entry, path }) => entryJson(entry, path)), commits, damage, plans };
}

function view({ lines = [], commits, entries, plans }: Shown & { plans: LinkedPlan[] }, style: Style): string {
  const code = lines.map(({ line, text }) => `${style.paint.dim(`${line}:`)} ${stripControls(text)}\n`).join("");
  const blocks = [code, ...commits.map((it) => commitView(it, style)), ...entries.map((it) => entryView(it, style))];
  return [...blocks, ...plans.map((plan) => itemText(linkedPlanItem(plan), style).replace(/^ {2}/gm, ""))]
    .filter(Boolean)
    .join("\n");
}

function whyNothing({ lines, path, commits }: Shown): string {
  if (!lines) return `no entry for ${path === undefined ? "this commit" : `'${path}'`}`;
  const these = lines.length === 1 ? "this line" : "these lines";
  return commits.length === 0 ? `no entry for ${these}: not committed yet` : `no entry for ${these}`;
}
