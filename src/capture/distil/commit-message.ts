import type { Command, Step } from "../../../providers/session.ts";
import { parseShell } from "../match/shell.ts";
import { splitsName } from "./prose.ts";

const COMMIT = /\bgit(?: -[cC] \S+)* commit\b/g;
/** A command with more than this writes a script. */
const MOST_COMMITS = 12;
const HERE_DOCUMENT = /<<-?\s*['"]?(\w+)['"]?[^\n]*\n([\s\S]*?)\n\s*\1\b/;
const NOT_MESSAGE = /^(?:[\w-]+-(?:by|id|checkpoint|session|url)|Agent|Mode):.*$|^.*Generated with .*$/gim;

/** Where a line of the body was broken only to keep it short. */
const WRAP = /\n(?<=\n([^\n]{50,})\n)(?<!\w-\n) *(?![-*] |\d+\. )(?=(\S+))/g;

export function isCommitCommand(step: Step): step is Command {
  return step.kind === "command" && /(?:^|[\s;&(])git(?: -[cC] \S+)* commit\b/.test(step.text);
}

/**
 * The message that an agent gave `git commit`: its own account of the change. Of a command that makes several
 * commits, it is the only one with this `subject`. Empty when there is none.
 */
export function commitMessageOf({ text, cwd }: Command, subject?: string): string {
  const starts = [...text.matchAll(COMMIT)].map(({ index }) => index);
  if (starts.length > MOST_COMMITS) return "";
  const messages: string[] = [];
  let end = 0;
  for (const [at, start] of starts.entries()) {
    // A message may itself speak of `git commit`.
    if (start < end) continue;
    const rest = text.slice(start);
    // A here-document inside "$(cat …)" may hold quotes of its own, which would throw the parser off.
    const inline = /^[^\n]*<</.test(text.slice(start, starts[at + 1])) ? HERE_DOCUMENT.exec(rest) : null;
    if (inline) end = start + inline.index + inline[0].length;
    messages.push(unwrapped(inline?.[2] ?? fromOptions(parseShell(rest, cwd)[0]?.args ?? [])));
  }
  const [message = "", other] = messages.length === 1 ? messages : messages.filter((one) => subjectOf(one) === subject);
  return other === undefined ? message : "";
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
