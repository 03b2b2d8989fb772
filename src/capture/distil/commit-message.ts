import type { Command, Step } from "../../../providers/session.ts";
import { parseShell } from "../match/shell.ts";
import { splitsName } from "./prose.ts";

const COMMIT = /(?<=^|[\s;&(])git(?: -[cC] \S+)* commit\b/g;
const HERE_DOCUMENT = /<<-?\s*['"]?(\w+)['"]?[^\n]*\n([\s\S]*?)\n\s*\1\b/;
const NOT_MESSAGE = /^(?:[\w-]+-(?:by|id|checkpoint|session|url)|Agent|Mode):.*$|^.*Generated with .*$/gim;

/** Where a line of the body was broken only to keep it short. */
const WRAP = /(?<=\n([^\n]{50,}))\n *(?![-*] |\d+\. )(?=(\S+))/g;

export function isCommitCommand(step: Step): step is Command {
  return step.kind === "command" && step.text.search(COMMIT) >= 0;
}

/**
 * The message that an agent gave `git commit`: its own account of the change. Of a command that makes several
 * commits, it is the one with this `subject`. Empty when there is none.
 */
export function commitMessageOf({ text, cwd }: Command, subject?: string): string {
  const messages: string[] = [];
  let end = 0;
  for (const { index } of text.matchAll(COMMIT)) {
    // A message may itself speak of `git commit`.
    if (index < end) continue;
    const rest = text.slice(index);
    // A here-document inside "$(cat …)" may hold quotes of its own, which would throw the parser off.
    const inline = /^[^\n]*<</.test(rest) ? HERE_DOCUMENT.exec(rest) : null;
    if (inline) end = index + inline.index + inline[0].length;
    messages.push(unwrapped(inline?.[2] ?? fromOptions(parseShell(rest, cwd)[0]?.args ?? [])));
  }
  return (messages.length === 1 ? messages[0] : messages.find((one) => subjectOf(one) === subject)) ?? "";
}

export function subjectOf(message: string): string {
  return message.split("\n", 1)[0] ?? "";
}

function fromOptions(args: string[]): string {
  const paragraphs = args.flatMap((arg, at) => {
    return /^(-[a-z]*m|--message)$/.test(args[at - 1] ?? "") ? [arg] : (/^--message=(.*)/s.exec(arg)?.slice(1) ?? []);
  });
  return paragraphs.join("\n\n");
}

function unwrapped(message: string): string {
  return message
    .replace(NOT_MESSAGE, "")
    .trim()
    .replace(WRAP, (_, before: string, after: string) => (splitsName(before, after) ? "" : " "));
}
