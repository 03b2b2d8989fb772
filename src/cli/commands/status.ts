import type { Command } from "commander";
import { openRepo } from "../../git/repo.ts";
import { formatTrailers } from "../../record/trailers.ts";
import { COMMIT_HOOKS } from "../../setup/block.ts";
import { readStatus, type Status } from "../../setup/status.ts";
import { groupBy } from "../../support/collections.ts";
import { counted, oneLine } from "../../support/text.ts";
import { note, printJson, writeOut } from "../report.ts";
import { type OutputOptions, type Style, styleFor, withOutputOptions } from "../terminal.ts";
import { nothingNew } from "../views/text.ts";

const LABEL_WIDTH = 13;

export function define(program: Command): void {
  withOutputOptions(program.command("status"))
    .summary("show the set-up and what the next commit would record")
    .description("Shows the hooks, the settings, how many records there are, the recent sessions, and what is staged.")
    .action(async (options: OutputOptions) => {
      const repo = await openRepo();
      const status = await readStatus(repo);
      if (options.json) return printJson(status);
      writeOut(view(status, await styleFor(repo, options)));
      for (const warning of status.warnings) note(warning);
    });
}

function view({ hooks, settings, records, sessions, next, backfill }: Status, { paint }: Style): string {
  const byTool = [...groupBy(sessions, ({ tool }) => tool)].map(([tool, own]) => `${own.length} ${tool}`);
  const damaged = records.damaged > 0 ? `; ${counted(records.damaged, "fault")}, see 'git why doctor'` : "";
  const rows: [label: string, lines: string[]][] = [
    ["Hooks", [hooks ? hooksLine(hooks) : "unknown"]],
    ["Settings", [settings ? settingsLine(settings) : "unreadable"]],
    ["Records", [`${counted(records.entries, "entry", "entries")} for ${counted(records.files, "file")}${damaged}`]],
    ["Sessions", [`${byTool.join(", ") || "none"} here in the last week`]],
    ["Next commit", next ? nextLines(next) : ["unknown"]],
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

function nextLines({ summary, entries, trailers }: NonNullable<Status["next"]>): string[] {
  const heading = entries.length > 0 ? summary : nothingNew(summary, Object.keys(trailers).length > 0);
  const trailerLines = formatTrailers(trailers).split("\n").filter(Boolean);
  return [heading, ...entries.map(({ path, title }) => `${path}: ${title}`), ...trailerLines];
}
