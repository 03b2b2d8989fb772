import { writeFileSync } from "node:fs";
import { isatty } from "node:tty";
import { type Command, Option } from "commander";
import { type Repo, repoPath } from "../../git/repo.ts";
import { traceRecord } from "../../report/agent-trace.ts";
import { collectReport } from "../../report/collect.ts";
import { csvLines } from "../../report/csv.ts";
import { htmlPage } from "../../report/html.ts";
import { type Report, rowsOf } from "../../report/model.ts";
import { summarize } from "../../report/summary.ts";
import { messageOf, UsageError, UserError } from "../../support/errors.ts";
import { counted, inertJson } from "../../support/text.ts";
import { count, modes, repeated } from "../options.ts";
import { note } from "../print.ts";
import { reposOf } from "../repos.ts";
import { type OutputOptions, page, styleFor, withOutputOptions } from "../terminal.ts";
import { asText } from "../views/outline.ts";
import { reportOutline } from "../views/report.ts";

type Format = "json" | "csv" | "ndjson" | "agentTrace" | "html";

const FORMATS: Record<Format, (report: Report) => Iterable<string>> = {
  json: ({ commits, ...about }) => [
    `${inertJson({ ...about, summary: summarize(commits), rows: rowsOf(commits) }, 2)}\n`,
  ],
  csv: ({ commits }) => csvLines(rowsOf(commits)),
  ndjson: ({ commits }) => rowsOf(commits).map((row) => `${inertJson(row)}\n`),
  agentTrace: ({ commits }) => commits.map((commit) => `${inertJson(traceRecord(commit))}\n`),
  html: (report) => [htmlPage(report)],
};

interface Options extends OutputOptions, Partial<Record<Format, boolean>> {
  since?: string;
  until?: string;
  path?: string[];
  agent?: string[];
  model?: string[];
  mode?: string[];
  reviewer?: string[];
  unreviewed?: boolean;
  repo?: string[];
  output?: string;
  maxCount: number;
}

export function define(program: Command): void {
  const format = (name: Format, flag: string, description: string): Option =>
    new Option(flag, description).conflicts(Object.keys(FORMATS).filter((other) => other !== name));
  withOutputOptions(program.command("report"))
    .summary("show who asked for each change, and who reviewed it")
    .description(
      "Gives the chain behind every change of a file: person, prompt, reasoning, model, mode, verification, commit, " +
        "reviewers and merge. What the repository does not say is unknown, and is never counted as a person's work.",
    )
    .argument("[range]", "BASE..TIP, or a revision for all its history; HEAD unless given")
    .option("--since <date>", "only commits authored from this date on")
    .option("--until <date>", "only commits authored up to this date")
    .option("--path <path>", "only this file or folder, under its earlier names too; may be repeated", repeated)
    .option("--agent <name>", "only changes by this agent", repeated)
    .option("--model <text>", "only changes by a model whose name holds this", repeated)
    .option("--mode <mode>", "only hitl or autonomous changes", modes)
    .option("--reviewer <text>", "only commits whose reviewer's name or address holds this", repeated)
    .addOption(new Option("--unreviewed", "only commits that name no reviewer").conflicts("reviewer"))
    .option("--repo <folder>", "report on this repository instead; repeat it for several together", repeated)
    .addOption(format("csv", "--csv", "print CSV that is safe to open in a spreadsheet"))
    .addOption(format("ndjson", "--ndjson", "print a line of JSON for each row"))
    .addOption(format("agentTrace", "--agent-trace", "print an Agent Trace 0.1 record for each commit"))
    .addOption(format("html", "--html", "print a page that works offline"))
    .option("-o, --output <file>", "write to this file")
    .option("-n, --max-count <count>", "list this many commits in the summary; the other formats have all", count, 10)
    .action(async (typed: string | undefined, options: Options) => {
      const namesPage = options.html && !options.output && /\.html?$/.test(typed ?? "");
      const [range, output] = namesPage ? [undefined, typed] : [typed, options.output];
      if (options.html && !output && isatty(1)) throw new UsageError("the page needs a file", "add -o report.html");
      const repos = await reposOf(options.repo);
      const [first] = repos as [Repo];
      const { since, until, agent: agents, model: models, mode, reviewer: reviewers, unreviewed } = options;
      const paths = options.path?.map((path) => repoPath(first, path));
      const report = await collectReport(repos, {
        range,
        since,
        until,
        paths,
        agents,
        models,
        modes: mode,
        reviewers,
        unreviewed,
      });
      for (const warning of report.warnings) note(warning);
      const chosen = (Object.keys(FORMATS) as Format[]).find((name) => options[name]);
      const style = await styleFor(first, output ? { color: false } : options);
      const chunks = chosen
        ? FORMATS[chosen](report)
        : [asText(reportOutline(report, summarize(report.commits), options.maxCount), style)];
      if (!output) return page(first, chunks);
      save(output, chunks);
      note(`wrote ${counted(report.commits.length, "commit")} to ${output}`);
    });
}

function save(file: string, chunks: Iterable<string>): void {
  try {
    writeFileSync(file, Buffer.concat([...chunks].map((chunk) => Buffer.from(chunk))));
  } catch (cause) {
    throw new UserError(`cannot write '${file}': ${messageOf(cause)}`, { cause });
  }
}
