import { type Command, InvalidArgumentError, Option } from "commander";
import { type Check, runsCode } from "../../checks/check.ts";
import { type ChecksFile, readChecksFile } from "../../checks/checks-file.ts";
import { COMMITTERS, type Committer, committerNamed, detect } from "../../checks/committer.ts";
import { PRESET_NAMES, type Preset, writePreset } from "../../checks/presets.ts";
import { runChecks } from "../../checks/run.ts";
import { selectChecks } from "../../checks/select.ts";
import { isTrusted, trust } from "../../checks/trust.ts";
import { workInHand } from "../../explain/work-in-hand.ts";
import { resolveRange } from "../../git/range.ts";
import { openRepo, type Repo } from "../../git/repo.ts";
import { CHECKS_FILE } from "../../record/paths.ts";
import { UserError } from "../../support/errors.ts";
import { oneLine, visible } from "../../support/text.ts";
import { note, printJson, printLine, writeOut } from "../print.ts";
import { type OutputOptions, styleFor, withOutputOptions } from "../terminal.ts";
import { committerName, resultAnnotations, resultView, tally } from "../views/checks.ts";

interface Options extends OutputOptions {
  as?: Committer;
  range?: string;
  github?: boolean;
  list?: boolean;
  trust?: boolean;
  init?: Preset | true;
}

export function define(program: Command): void {
  withOutputOptions(program.command("check"))
    .summary("run the team's checks for this committer")
    .description(
      `Runs the checks in ${CHECKS_FILE} on what is staged, or else on this branch against its base. The pre-commit hook ` +
        "does the same, but runs commands only once you have trusted the file. It exits with 1 when a check fails.",
    )
    .argument("[names...]", "only these checks, whoever they are for")
    .option("--as <committer>", "check as human, agent or ci; by default as 'git why detect' says", parseCommitter)
    .option("--range <range>", "check BASE..TIP or one commit")
    .addOption(new Option("--github", "add annotations for GitHub Actions").conflicts("json"))
    .addOption(new Option("--list", "list the checks, and run none").conflicts(["trust", "init"]))
    .addOption(new Option("--trust", "let the hook run the file's commands, until it changes").conflicts("init"))
    .addOption(new Option("--init [preset]", "write a first file for this kind of project").choices(PRESET_NAMES))
    .action(async (names: string[], options: Options) => {
      const repo = await openRepo();
      const preset = options.init && writePreset(repo, options.init === true ? undefined : options.init);
      const file = readChecksFile(repo);
      if (!file) throw new UserError(`there is no ${CHECKS_FILE}`, { hint: "write one with 'git why check --init'" });
      if (options.trust) trust(repo, file);
      if (!options.list && !options.trust && !preset) return run(repo, file, names, options);
      const isFiltered = options.list && (names.length > 0 || options.as);
      const checks = isFiltered ? selectChecks(file.checks, options.as ?? "human", names) : file.checks;
      const trusted = isTrusted(repo, file);
      if (options.json) return printJson({ trusted, checks: checks.map(described) });
      if (preset) printLine(`Wrote ${CHECKS_FILE} for ${preset}. Edit it, and commit it.\n`);
      if (options.trust) printLine(`The hook may now run the commands in ${CHECKS_FILE}, until that file changes.\n`);
      writeOut(listView(checks));
      if (!trusted && checks.some(runsCode))
        printLine("\nThe hook runs its commands only after 'git why check --trust'.");
    });
}

async function run(repo: Repo, file: ChecksFile, names: string[], options: Options): Promise<void> {
  const who = options.as ? { committer: options.as, agent: null } : await detect(repo);
  const checks = selectChecks(file.checks, who.committer, names);
  const work = options.range ? await resolveRange(repo, options.range) : await workInHand(repo, file.base);
  if ("lacking" in work && !checks.every(runsCode)) note(`${work.lacking}; give the change to check with --range`);
  const range = "lacking" in work ? undefined : work;
  const results = await runChecks(repo, checks, {
    committer: who.committer,
    range,
    base: file.base,
    // Asking for them by hand is consent.
    trusted: true,
    onCommands: (started) => note(`running ${started.join(", ")}`),
  });
  const passed = results.every(({ status }) => status !== "failed");
  if (!passed) process.exitCode = 1;
  if (options.json) return printJson({ passed, committer: who.committer, range: range ?? null, results });
  const { paint } = await styleFor(repo, options);
  writeOut(results.map((it) => resultView(it, paint) + (options.github ? resultAnnotations(it) : "")).join(""));
  printLine(oneLine(`Checked ${range ? `${range.name} ` : ""}as ${committerName(who)}: ${tally(results)}.`));
}

function described({ name, action, for: committers, level }: Check): {
  name: string;
  kind: string;
  what: string;
  for: readonly Committer[];
  level: string;
} {
  const what =
    action.kind === "run"
      ? action.command
      : action.kind === "builtin"
        ? action.builtin
        : "pattern" in action
          ? action.pattern.source
          : action.targets.join(", ");
  return { name, kind: action.kind, what, for: committers, level };
}

/** People trust what they read here, so nothing in a command may be hidden. */
function listView(checks: readonly Check[]): string {
  const width = Math.max(...checks.map(({ name }) => name.length));
  const row = (check: Check): string => {
    const { name, kind, what, level } = described(check);
    const whom = check.for.length === COMMITTERS.length ? "everyone" : check.for.join(", ");
    const env = Object.entries(check.env).map(([key, value]) => `${key}=${value} `);
    return `${name.padEnd(width)}  ${whom.padEnd(12)}  ${kind}: ${visible(env.join("") + what)}${level === "warn" ? "  (warns)" : ""}\n`;
  };
  return checks.map(row).join("");
}

function parseCommitter(value: string): Committer {
  const committer = committerNamed(value);
  if (!committer) throw new InvalidArgumentError("Use human, agent or ci.");
  return committer;
}
