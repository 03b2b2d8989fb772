import type { Command } from "commander";
import { openRepo } from "../../git/repo.ts";
import type { HistoryStatus } from "../../history/status.ts";
import { formatTrailers } from "../../record/trailers.ts";
import { COMMIT_HOOKS } from "../../setup/block.ts";
import { readStatus, type Status } from "../../setup/status.ts";
import { groupBy } from "../../support/collections.ts";
import { counted, oneLine } from "../../support/text.ts";
import { note, printJson, writeOut } from "../print.ts";
import { type OutputOptions, type Style, styleFor, withOutputOptions } from "../terminal.ts";
import { spendLine } from "../views/spend.ts";
import { nothingNew } from "../views/text.ts";

const LABEL_WIDTH = 13;

export function define(program: Command): void {
  withOutputOptions(program.command("status"))
    .summary("show the set-up and what the next commit would record")
    .description(
      "Shows the hooks, the settings, how many records there are, the recent sessions, what is staged, the index, and what models have cost.",
    )
    .action(async (options: OutputOptions) => {
      const repo = await openRepo();
      const status = await readStatus(repo);
      if (options.json) return printJson(status);
      writeOut(view(status, await styleFor(repo, options)));
      for (const warning of status.warnings) note(warning);
    });
}

function view({ hooks, settings, records, sessions, next, backfill, history }: Status, { paint }: Style): string {
  const byTool = [...groupBy(sessions, ({ tool }) => tool)].map(([tool, own]) => `${own.length} ${tool}`);
  const damaged = records.damaged > 0 ? `; ${counted(records.damaged, "fault")}, see 'git why doctor'` : "";
  const rows: [label: string, lines: string[]][] = [
    ["Hooks", [hooks ? hooksLine(hooks) : "unknown"]],
    ["Settings", [settings ? settingsLine(settings) : "unreadable"]],
    ["Records", [`${counted(records.entries, "entry", "entries")} for ${counted(records.files, "file")}${damaged}`]],
    ["Sessions", [`${byTool.join(", ") || "none"} here in the last week`]],
    ["Next commit", next ? nextLines(next) : ["unknown"]],
    ["Index", [history ? indexLine(history) : "unknown"]],
    ["Models", history ? modelLines(history) : []],
    ["Missed", backfill ? [backfill] : []],
  ];
  const row = ([label, lines]: (typeof rows)[number]): string[] =>
    lines.map((line, at) => `${paint.green((at === 0 ? label : "").padEnd(LABEL_WIDTH))}${oneLine(line)}\n`);
  return rows.flatMap(row).join("");
}

function hooksLine({ installed, missing, folder, manager }: NonNullable<Status["hooks"]>): string {
  if (installed) return `installed in ${folder}${manager ? `, beside ${manager}'s` : ""}`;
  const fault = missing.length === COMMIT_HOOKS.length ? "not installed" : `not installed in ${missing.join(", ")}`;
  return `${fault}; run 'git why init'`;
}

function settingsLine({ redact, plugins, ...plain }: NonNullable<Status["settings"]>): string {
  const extras = [
    redact > 0 && counted(redact, "redact pattern"),
    plugins.length > 0 && counted(plugins.length, "plugin"),
  ];
  return [...Object.entries(plain).map(([name, value]) => `${name}=${value}`), ...extras].filter(Boolean).join(", ");
}

function indexLine({ index }: HistoryStatus): string {
  if (!index) return "none yet; the first search builds it";
  const held = [counted(index.commits, "commit"), counted(index.entries, "entry", "entries")];
  if (index.summaries > 0) held.push(counted(index.summaries, "summary", "summaries"));
  return `${held.join(", ")}${index.current ? "" : "; the next search brings it up to date"}`;
}

function modelLines({ index, models, coverage, spend }: HistoryStatus): string[] {
  const embeddable = index ? index.commits - index.categories.merge : 0;
  const lines = [
    models?.chat && `${models.chat} at ${models.host}${models.sharpen ? ", also at each commit" : ""}`,
    coverage.unexplained !== null && `${counted(coverage.unexplained, "change")} could do with a summary`,
    models?.embed &&
      `${models.embed} at ${models.host}: vectors for ${coverage.embedded} of ${counted(embeddable, "commit")}`,
    spend.calls > 0 && `spent so far: ${spendLine(spend)}`,
  ];
  return lines.filter((line) => typeof line === "string");
}

function nextLines({ summary, entries, trailers }: NonNullable<Status["next"]>): string[] {
  const heading = entries.length > 0 ? summary : nothingNew(summary, Object.keys(trailers).length > 0);
  const trailerLines = formatTrailers(trailers).split("\n").filter(Boolean);
  return [heading, ...entries.map(({ path, title }) => `${path}: ${title}`), ...trailerLines];
}
