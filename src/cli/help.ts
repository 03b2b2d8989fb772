import type { Command, Help } from "commander";

/** Every command under its heading, in the order of the help. */
export const GROUPS: Record<string, string[]> = {
  "Set up": ["init", "status", "doctor", "uninstall", "shell-init", "mcp"],
  Record: ["capture", "backfill", "forget", "compact"],
  Explain: ["show", "blame", "log", "trace"],
  History: ["search", "ask", "review", "risk", "related", "catchup", "message", "index"],
  Govern: ["detect", "check", "verify", "report"],
  Decide: ["plan", "debug"],
};

/** What follows each command's name in its example. */
const EXAMPLES: Record<string, string> = {
  init: "--agent claude-code",
  status: "",
  doctor: "HEAD~1",
  uninstall: "",
  "shell-init": "zsh",
  mcp: "",
  capture: "-m 'The bank rejects batches of over 500' src/pay.js",
  backfill: "--dry-run HEAD~20..HEAD",
  forget: "3f9a1c2e",
  compact: "--dry-run",
  show: "src/auth.js:42",
  blame: "-L 40,60 src/auth.js",
  log: "--mode autonomous --since '2 weeks ago' src",
  trace: "3f9a1c2e",
  search: "logins fail when the provider is slow",
  ask: "why do we retry the token refresh",
  review: "main..HEAD",
  risk: "src/payments",
  related: "src/auth.js",
  catchup: "2 weeks ago",
  message: "",
  index: "--embed --estimate",
  detect: "--json",
  check: "--as agent",
  verify: "origin/main..HEAD",
  report: "--path src/payments --since '2 years ago' --html -o report.html",
  plan: "new rate-limits --decision 'Where are the counters kept?'",
  "plan new": "rate-limits --decision 'Where are the counters kept?'",
  "plan list": "",
  "plan show": "rate-limits",
  "plan decide": "1 --choice Redis --reason 'three instances share one count'",
  "plan update": "--done 1 --task 'Document the limits'",
  "plan close": "--risk 'A Redis outage lets everything through'",
  "plan use": "rate-limits",
  "plan import": "whyspec",
  "plan export": "--whyspec rate-limits",
  debug: "empty-export --symptom 'The CSV is empty on Mondays'",
};

const CLOSING = `
Start with 'git why init', and commit as usual.
'git why COMMAND -h' gives a command's options, and an example.`;

export function exampleOf(command: Command): string | undefined {
  const name = command.parent?.parent ? `${command.parent.name()} ${command.name()}` : command.name();
  const rest = EXAMPLES[name];
  return rest === undefined ? undefined : `git why ${name} ${rest}`.trimEnd();
}

/** Groups the commands that the program has, and gives each its example. */
export function arrangeHelp(program: Command): void {
  const order = Object.values(GROUPS).flat();
  const inOrder = (command: Command): number => order.indexOf(command.name());
  (program.commands as Command[]).sort((a, b) => inOrder(a) - inOrder(b));
  for (const command of program.commands) {
    const [heading] = Object.entries(GROUPS).find(([, names]) => names.includes(command.name())) ?? [];
    command.helpGroup(`${heading}:`);
    for (const each of [command, ...command.commands])
      each.addHelpText("after", () => `\nExample:\n  ${exampleOf(each)}`);
  }
  program.addHelpText("after", CLOSING);
}

/** A list of commands names them only, so that each takes one line. */
export const HELP_STYLE: Partial<Help> = {
  subcommandTerm: (command: Command): string => command.name(),
  visibleCommands: (command: Command): Command[] => [...command.commands],
};
