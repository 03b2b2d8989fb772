import { type Command, InvalidArgumentError, Option } from "commander";
import type { Layout } from "../../config/settings.ts";
import { openRepo } from "../../git/repo.ts";
import { AGENT_NAMES, type AgentName } from "../../setup/agents/names.ts";
import { type Installation, install } from "../../setup/install.ts";
import { packageFolder, relink } from "../../setup/launcher.ts";
import { counted, stripControls } from "../../support/text.ts";
import { note, printJson, printLine } from "../print.ts";

interface Options {
  layout?: Layout;
  windsurf?: boolean;
  agent?: AgentName[];
  json?: boolean;
  relink?: boolean;
}

const ON_GITHUB = /^(\w+:\/\/)?([\w.-]+\.)?github\.[\w.-]+[:/]/i;

export function define(program: Command): void {
  program
    .command("init")
    .summary("start recording in this clone")
    .description(
      "Installs the git hooks that record why at each commit, and says who will be able to read the records. " +
        "Hooks that are already there keep running, as do husky, lefthook and the pre-commit framework. Safe to repeat.",
    )
    .addOption(
      new Option("--layout <layout>", "set how the team stores records, in .why/config").choices([
        "files",
        "fragments",
      ]),
    )
    .option(
      "--agent <name>",
      `give an agent the MCP server and its skills; may be repeated: ${AGENT_NAMES.join(", ")}`,
      agents,
    )
    .option("--windsurf", "also register the hook that makes Windsurf write transcripts (experimental)")
    .option("--json", "print JSON")
    // For hooks/launch.sh, when the package that it names is gone.
    .addOption(new Option("--relink").hideHelp())
    .action(async (options: Options) => {
      const repo = await openRepo();
      if (options.relink) {
        relink(repo);
        return printLine(packageFolder());
      }
      const done = await install(repo, options);
      if (options.json) return printJson(done);
      const paragraphs = [
        hooksNews(done),
        agentNews(done),
        audience(done),
        options.layout ? [] : layoutAdvice(done),
        windsurfOffer(done),
        pastNews(done),
      ];
      printLine(stripControls(paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n")));
      for (const warning of done.warnings) note(warning);
    });
}

function agents(value: string, earlier: AgentName[] = []): AgentName[] {
  const name = AGENT_NAMES.find((known) => known === value);
  if (name) return [...earlier, name];
  throw new InvalidArgumentError(
    value === "aider" ? "Aider has neither MCP nor skills." : `Use one of: ${AGENT_NAMES.join(", ")}.`,
  );
}

function agentNews({ agents: { changed, notes } }: Installation): string[] {
  const files = changed.map((file) => `  ${file}`);
  return [
    ...(files.length > 0
      ? ["Agents get git-why from these files. Commit them if the whole team has it installed.", ...files]
      : []),
    ...notes,
  ];
}

function hooksNews({ hooks, changed }: Installation): string[] {
  const beside = hooks.manager ? `, beside ${hooks.manager}'s` : "";
  const lines = [`git-why is set up. Its hooks are in ${hooks.folder}${beside}.`];
  if (hooks.scope === "shared")
    lines.push("Other repositories may share that folder; they record nothing until they run init.");
  if (changed.length === 0) return lines;
  return [
    ...lines,
    "",
    "Commit these files. They change nothing for a teammate who has not run init.",
    ...changed.map((file) => `  ${file}`),
  ];
}

function audience({ remotes, settings }: Installation): string[] {
  const promptsOff = settings?.prompts === false;
  const stored = promptsOff ? "the agent's reasoning, but not your prompts" : "your prompts and the agent's reasoning";
  return [
    `Commits of agent-written code will carry ${stored},`,
    "in .why/ and in the commit message. Anyone who can read the repository can read them,",
    remotes.length > 0 ? "which after a push means anyone with access to:" : "wherever it is later pushed or cloned.",
    ...remotes.map(({ name, url }) => `  ${name}  ${url}`),
    "",
    "Known kinds of secret are redacted. To control the rest:",
    "  git why capture --dry-run      shows what the next commit would record",
    ...(promptsOff ? [] : ["  git config why.prompts false   stores none of your own words"]),
    "  .whyignore                     lists paths that get no record",
    "  GIT_WHY_SKIP=1 git commit      skips one commit",
  ];
}

function layoutAdvice({ remotes, settings }: Installation): string[] {
  if (settings?.layout !== "files" || !remotes.some(({ url }) => ON_GITHUB.test(url))) return [];
  return [
    "Records are kept in one file per source file. GitHub ignores merge=union, so two pull",
    "requests that change the same file will conflict in its record. To keep one file per",
    "entry instead, which avoids that:",
    "  git why init --layout fragments",
  ];
}

function windsurfOffer({ windsurfNeedsHook }: Installation): string[] {
  if (!windsurfNeedsHook) return [];
  return [
    "Windsurf writes transcripts only once a hook of its own is registered. To add one (experimental):",
    "  git why init --windsurf",
  ];
}

function pastNews({ past }: Installation): string[] {
  if (!past || (past.commits === 0 && past.complete)) return [];
  const count =
    past.commits === 0
      ? "Some past commits may"
      : `${past.complete ? "" : "At least "}${counted(past.commits, "past commit")} can`;
  return [`${count} be explained from the sessions on this machine:`, "  git why backfill --dry-run"];
}
