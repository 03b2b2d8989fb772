import type { Command, Step } from "../../../providers/session.ts";
import { parseShell } from "../match/shell.ts";

const HERE_DOCUMENT = /<<-?\s*['"]?(\w+)['"]?[^\n]*\n([\s\S]*?)\n\s*\1\b/;
const NOT_MESSAGE = /^(?:[\w-]+-(?:by|id|checkpoint|session|url)|Agent|Mode):.*$|^.*Generated with .*$/gim;

/** Where a line of the body was broken only to keep it short. */
const WRAP = /(?<=\n[^\n]{50,})\n *(?![-*] |\d+\. )(?=\S)/g;

export function isCommitCommand(step: Step): step is Command {
  return step.kind === "command" && /(?:^|[\s;&(])git(?: -[cC] \S+)* commit\b/.test(step.text);
}

/** The message that an agent gave `git commit`: its own account of the change. Empty when there is none. */
export function commitMessageOf(command: Command): string {
  // Which of several commits this one is cannot be told.
  if ((command.text.match(/\bgit(?: -[cC] \S+)* commit\b/g)?.length ?? 0) !== 1) return "";
  const fromCommit = command.text.slice(command.text.search(/\bgit(?: -[cC] \S+)* commit\b/));
  // A here-document inside "$(cat …)" may hold quotes of its own, which would throw the parser off.
  const inline = /^[^\n]*<</.test(fromCommit) ? HERE_DOCUMENT.exec(fromCommit)?.[2] : undefined;
  const args = parseShell(fromCommit, command.cwd)[0]?.args ?? [];
  const paragraphs = args.flatMap((arg, at) => {
    return /^(-[a-z]*m|--message)$/.test(args[at - 1] ?? "") ? [arg] : (/^--message=(.*)/s.exec(arg)?.slice(1) ?? []);
  });
  return (inline ?? paragraphs.join("\n\n")).replace(NOT_MESSAGE, "").trim().replace(WRAP, " ");
}
