import { type Command, Option } from "commander";
import type { Removal } from "../../checks/verify/history.ts";
import type { Problem } from "../../checks/verify/problem.ts";
import { type Verification, verify } from "../../checks/verify/verify.ts";
import { openRepo } from "../../git/repo.ts";
import { counted, oneLine } from "../../support/text.ts";
import { repeated } from "../options.ts";
import { printJson, printLine, writeOut } from "../print.ts";
import { type OutputOptions, type Style, styleFor, withOutputOptions } from "../terminal.ts";
import { annotation } from "../views/annotations.ts";
import { placeOf } from "../views/checks.ts";
import { shortHash } from "../views/text.ts";

interface Options extends OutputOptions {
  all?: boolean;
  reviewPath?: string[];
  github?: boolean;
}

export function define(program: Command): void {
  withOutputOptions(program.command("verify"))
    .summary("check the trailers and records of commits, for CI")
    .description(
      "Checks that trailers are valid, that agents' commits have entries, that entries are well-formed and free of " +
        "secrets, and that none was altered or dropped. It needs no session, and exits with 1 when a rule is broken.",
    )
    .argument("[range]", "BASE..TIP or one commit; by default this branch against main, or else the last commit")
    .option("--all", "all history")
    .option(
      "--review-path <pattern>",
      "autonomous changes to these paths need a Reviewed-by; may be repeated",
      repeated,
    )
    .addOption(new Option("--github", "add annotations for GitHub Actions").conflicts("json"))
    .action(async (range: string | undefined, options: Options) => {
      const repo = await openRepo();
      const verified = await verify(repo, range, { all: options.all, reviewPaths: options.reviewPath });
      if (!verified.passed) process.exitCode = 1;
      if (options.json) return printJson(verified);
      const style = await styleFor(repo, options);
      for (const it of verified.problems) writeOut(problemView(it, style) + (options.github ? annotated(it) : ""));
      for (const it of verified.removed) {
        printLine(`${"removed".padEnd(8)} ${removalText(it)}`);
        if (options.github)
          writeOut(annotation({ level: "notice", title: it.how, path: it.path, line: null }, [removalText(it)]));
      }
      printLine(summary(verified));
    });
}

function problemView({ level, rule, commit, path, line, message, fix }: Problem, { paint }: Style): string {
  const where = [commit && paint.yellow(shortHash(commit)), path && oneLine(placeOf({ path, line }))].filter(Boolean);
  const label = (level === "error" ? paint.red : paint.yellow)(level.padEnd(8));
  return `${label} ${paint.bold(rule)} ${where.join(" ")}: ${oneLine(message)}\n${" ".repeat(9)}fix: ${oneLine(fix)}\n`;
}

function annotated({ level, rule, commit, path, line, message, fix }: Problem): string {
  return annotation({ level, title: rule, path, line }, [commit ? `${shortHash(commit)}: ${message}` : message, fix]);
}

function removalText({ id, path, how, commit }: Removal): string {
  return oneLine(`entry ${id}${path ? ` of ${path}` : ""}, by ${how}${commit ? ` in ${shortHash(commit)}` : ""}`);
}

function summary({ passed, range, commits, problems }: Verification): string {
  const counts = (["error", "warning"] as const).flatMap((level) => {
    const count = problems.filter((it) => it.level === level).length;
    return count > 0 ? counted(count, level) : [];
  });
  return oneLine(
    `${passed ? "Passed" : "Failed"}: ${[counted(commits, "commit"), ...counts].join(", ")} (${range.name}).`,
  );
}
