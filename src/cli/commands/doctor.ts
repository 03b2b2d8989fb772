import type { Command } from "commander";
import { openRepo } from "../../git/repo.ts";
import type { Finding } from "../../setup/doctor/finding.ts";
import { diagnose } from "../../setup/doctor/index.ts";
import { oneLine } from "../../support/text.ts";
import { printJson, writeOut } from "../print.ts";
import { type OutputOptions, type Style, styleFor, withOutputOptions } from "../terminal.ts";

export function define(program: Command): void {
  withOutputOptions(program.command("doctor"))
    .summary("find out why something is not recorded")
    .description(
      "Has git start each hook to prove that it reaches git-why, checks the settings, records and sessions, " +
        "calls the MCP server, and says why a commit got no record. It exits with 1 when it finds a problem that costs records.",
    )
    .argument("[commit]", "the commit to explain; HEAD unless given")
    .action(async (commit: string | undefined, options: OutputOptions) => {
      const repo = await openRepo();
      const findings = await diagnose(repo, commit);
      const healthy = findings.every(({ level }) => level !== "problem");
      if (!healthy) process.exitCode = 1;
      if (options.json) return printJson({ healthy, findings });
      const style = await styleFor(repo, options);
      writeOut(findings.map((finding) => view(finding, style)).join(""));
    });
}

function view({ level, subject, message, fix }: Finding, { paint }: Style): string {
  const colour = { ok: paint.green, warning: paint.yellow, problem: paint.red }[level];
  const remedy = fix ? `${" ".repeat(9)}fix: ${oneLine(fix)}\n` : "";
  return `${colour(level.padEnd(8))} ${oneLine(subject)}: ${oneLine(message)}\n${remedy}`;
}
