import type { Command, Help } from "commander";
import { groupBy } from "../support/collections.ts";
import { exampleOf } from "./help.ts";

const FILES: [string, string][] = [
  [".why/", "The records, as Markdown. They are committed with the code."],
  [".why/config", "The team's settings, in git's config format. 'git config why.*' overrides them."],
  [".why/checks.yml", "The team's checks."],
  [".why/_plans/", "Plans and investigations, which you may edit."],
  [".whyignore", "Paths that get no record, in gitignore syntax."],
  [".git/why/", "A cache, which may be deleted at any moment."],
  [".git/git-why/", "What 'git why init' set up for this clone."],
];

/** The git-why(1) page in roff, from the same definitions as the help. Git opens it for `git why --help`. */
export function renderManual(program: Command): string {
  const help = program.createHelp();
  const lines = [
    `.TH GIT-WHY 1 "" "git-why ${program.version()}" "Git Manual"`,
    ".nh",
    ".ad l",
    ".SH NAME",
    `git-why \\- ${roff(program.description())}`,
    ".SH SYNOPSIS",
    "\\fBgit why\\fR <command> [options]",
    ".SH DESCRIPTION",
    roff(
      "At 'git commit', git-why finds the coding-agent session that wrote the staged lines and commits the request and reasoning with them. Run 'git why init' once in each clone to turn it on.",
    ),
    ...[...groupBy(program.commands, (command) => command.helpGroup())].flatMap(([heading, commands]) => [
      `.SS ${heading.replace(/:$/, "")}`,
      ...commands.flatMap((command) => item(command.name(), command.summary())),
    ]),
    ".SH COMMANDS",
    ...program.commands.flatMap((command) => commandSection(command, help)),
    ".SH ENVIRONMENT",
    ...item("GIT_WHY_SKIP", "When set to 1, the commit gets no record."),
    ...item("GIT_WHY_COMMITTER", "human, agent or ci: who is committing, whatever other variables say."),
    ...item("GIT_WHY_TRACE", "When set to 1, index, search and ask write their steps to stderr as lines of JSON."),
    ...item(
      "GIT_WHY_ENDPOINT, GIT_WHY_MODEL, GIT_WHY_EMBED_MODEL",
      "Override why.endpoint, why.model and why.embedModel.",
    ),
    ...item("GIT_WHY_API_KEY", "The key for that endpoint."),
    ".SH FILES",
    ...FILES.flatMap(([file, purpose]) => item(file, purpose)),
    '.SH "EXIT STATUS"',
    "0 for success, 1 for a failure or a failed check, 2 for bad usage.",
    '.SH "SEE ALSO"',
    "\\fBgit\\fR(1), \\fBgit\\-blame\\fR(1), \\fBgithooks\\fR(5)",
  ];
  return `${lines.join("\n")}\n`;
}

function commandSection(command: Command, help: Help): string[] {
  const options = help.visibleOptions(command).filter((option) => option.long !== "--help");
  return [
    `.SS ${roff(help.commandUsage(command))}`,
    roff(command.description()),
    ...help.visibleArguments(command).flatMap((argument) => item(argument.name(), help.argumentDescription(argument))),
    ...options.flatMap((option) => item(option.flags, help.optionDescription(option))),
    ...item("Example", exampleOf(command) ?? ""),
    ...command.commands.flatMap((subcommand) => commandSection(subcommand, help)),
  ];
}

function item(term: string, text: string): string[] {
  return [".TP", `\\fB${roff(term)}\\fR`, roff(text)];
}

/** Escapes text so that it is shown, and can be copied, exactly as written. */
function roff(text: string): string {
  return text
    .replaceAll("\\", "\\e")
    .replaceAll("-", "\\-")
    .replaceAll("'", "\\(aq")
    .replaceAll('"', "\\(dq")
    .replace(/[^\0-\x7f]/gu, (char) => `\\[u${char.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]`)
    .replace(/^\./gm, "\\&.")
    .replace(/\n{2,}/g, "\n.PP\n");
}
