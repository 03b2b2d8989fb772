import type { Command } from "../../../providers/session.ts";
import { remembered } from "../../support/collections.ts";
import type { Attribution } from "../match/attribute.ts";
import { parseShell } from "../match/shell.ts";
import type { Redact } from "../redact/redactor.ts";
import { isCommitCommand } from "./commit-message.ts";
import { shorten } from "./headline.ts";

const TEST_RUN =
  /^(?:(?:uv|poetry|pipenv) run |bundle exec |python[\d.]* -m |(?:pnpm|yarn|npm) (?:exec )?)?(?:pytest|unittest|vitest|jest|mocha|rspec|phpunit|tox|ctest|bats|playwright test)\b|^(?:go|cargo|dotnet|mvnw?|gradlew?|swift|mix|deno|bazel|flutter|zig) (?:\S+ )?(?:test|nextest|verify)\b|^(?:npm|pnpm|yarn|bun|mise|make|just|task|rake) (?:run )?(?:\S*[:-])?(?:test|check)s?\b|^node --test\b/;
const MOST_COMMANDS = 3;
const COMMAND_WIDTH = 90;

/** The test commands that ran after the file's last edit in the turn, each with how it last ended. */
export function verificationOf({ turn, steps }: Attribution, redact: Redact): string[] {
  const lastEdit = turn.steps.findLastIndex((step) => step.kind !== "remark" && steps.includes(step));
  const results = new Map<string, string>();
  const later = turn.steps.slice(lastEdit + 1);
  // What runs after the commit is about other work.
  const commit = later.findIndex((step) => isCommitCommand(step) && step.outcome === "done");
  for (const step of commit < 0 ? later : later.slice(0, commit + 1)) {
    for (const [line, result] of step.kind === "command" ? testRunsIn(step) : []) {
      results.delete(line);
      results.set(line, result);
    }
  }
  return [...results].slice(-MOST_COMMANDS).map(([line, result]) => {
    const command = shorten(redact(line).replaceAll("`", "'").replace(/\s+/g, " "), COMMAND_WIDTH);
    return `\`${command.replace(/…$/, " …")}\` — ${result}`;
  });
}

const testRunsIn = remembered((command: Command): [line: string, result: string][] => {
  if (!/test|spec|check|verify|jest|mocha|tox|bats|unit/.test(command.text)) return [];
  const invocations = parseShell(command.text, command.cwd).map(({ program, args }) => [program, ...args].join(" "));
  return invocations.filter((line) => TEST_RUN.test(line)).map((line) => [line, resultOf(command, invocations.length)]);
});

/** An exit code speaks for the tests only when nothing else in the command line could have set it. */
function resultOf({ text, outcome }: Command, programs: number): string {
  const masked = /[|;\n]|&\s*$/.test(text.replace(/'[^']*'|"[^"]*"/g, "").trim());
  if (outcome === "done" && !masked) return "passed";
  return outcome === "failed" && programs === 1 ? "failed" : "ran";
}
