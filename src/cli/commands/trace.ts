import type { Command } from "commander";
import { type Trace, type TracedFile, type TracedTurn, trace } from "../../explain/trace.ts";
import { openRepo } from "../../git/repo.ts";
import { groupBy } from "../../support/collections.ts";
import { counted, describeLines, oneLine } from "../../support/text.ts";
import { printJson } from "../print.ts";
import { type OutputOptions, page, type Style, styleFor, withOutputOptions } from "../terminal.ts";
import { shortHash, wrap } from "../views/text.ts";

export function define(program: Command): void {
  withOutputOptions(program.command("trace"))
    .summary("show what a session's prompts produced")
    .description(
      "Blame in reverse: a session's prompts in order, the commits and files that each produced, and which " +
        "of those lines still stand at HEAD. Given an entry, it shows that entry's prompt alone.",
    )
    .argument("<session|entry>", "an id, or its first four characters or more")
    .action(async (id: string, options: OutputOptions) => {
      const repo = await openRepo();
      const traced = await trace(repo, id);
      if (options.json) return printJson(traced);
      await page(repo, [view(traced, await styleFor(repo, options))]);
    });
}

function view({ session, tool, transcript, turns }: Trace, style: Style): string {
  const files = turns.flatMap((turn) => turn.files);
  const written = files.reduce((sum, file) => sum + file.written, 0);
  const standing = files.reduce((sum, file) => sum + file.standing.length, 0);
  const heading = style.paint.bold(oneLine(`${tool} session ${session}`));
  const totals = `${counted(turns.length, "prompt")}; ${standing} of ${counted(written, "line")} still at HEAD`;
  const top = [heading, totals, ...(transcript ? [`Transcript: ${transcript}`] : [])].join("\n");
  return [`${top}\n`, ...turns.map((turn) => turnView(turn, style))].join("\n");
}

function turnView({ date, prompt, files }: TracedTurn, { paint, width }: Style): string {
  const words = prompt?.replace(/^/gm, "> ") ?? files[0]?.title ?? "(prompt not stored)";
  const commits = [...groupBy(files, ({ commit }) => commit)].map(([commit, own]) => {
    const heading = commit
      ? `${paint.yellow(shortHash(commit))} ${oneLine(own[0]?.subject ?? "")}`
      : "not in a commit of this branch";
    const rows = own.map(
      (file) => `    ${paint.cyan(oneLine(file.entry))} ${oneLine(file.path)}  ${paint.dim(fate(file))}\n`,
    );
    return `  ${heading}\n${rows.join("")}`;
  });
  return `${paint.green(oneLine(date).replace("T", " "))}\n${wrap(words, "  ", width)}${commits.join("")}`;
}

function fate({ written, standing }: TracedFile): string {
  if (written === 0 && standing.length === 0) return "no lines added";
  const where = standing.length > 0 ? `: ${describeLines(standing)}` : "";
  return `${standing.length} of ${Math.max(written, standing.length)} still there${where}`;
}
