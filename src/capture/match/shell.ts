import { posix } from "node:path";

/** One program run by a shell command line. */
export interface Invocation {
  /** Without its folder, and looking through wrappers such as `sudo` and `npx`. Git's subcommand is included. */
  program: string;
  args: string[];
  /** Targets of `>` and `>>`. */
  outputs: string[];
  /** The bodies of its here-documents. */
  input: string;
  cwd: string;
  /** Invocations joined by pipes share this number. */
  pipeline: number;
}

const TOKEN =
  /[ \t]+|\\\n|#[^\n]*|(\n|&&|\|\||[;|()]|&(?!>))|(<<<|<<-?|\d?>&\d?-?|[\d&]?>>?\|?|<)|((?:'[^']*'|"(?:[^"\\]|\\[\s\S])*"|\\[\s\S]|[^\s'"\\;|&()<>])+)|[\s\S]/y;
const QUOTED = /'([^']*)'|"((?:[^"\\]|\\[\s\S])*)"|\\([\s\S])/g;
const WRAPPER = /^(sudo|env|time|command|exec|nohup|xargs|npx|bunx|uvx|do|then|else|if|!|\{|\w+=.*)$/s;
const SHELLS = new Set(["sh", "bash", "zsh", "dash"]);

/**
 * Splits a command line far enough to tell which programs ran where, on what. Variables and
 * substitutions stay unexpanded, so a path that only the shell knew is not found.
 */
export function parseShell(text: string, startDir: string): Invocation[] {
  const invocations: Invocation[] = [];
  let cwd = startDir;
  let pipeline = 0;
  let words: string[] = [];
  let outputs: string[] = [];
  let redirect = "";
  let hereDocuments: { end: string; owner: number }[] = [];
  const finish = (): void => {
    const [program, args] = unwrap(words);
    const script = SHELLS.has(program) && /^-\w*c$/.test(args[0] ?? "") ? args[1] : undefined;
    if (script !== undefined) invocations.push(...parseShell(script, cwd));
    else if (program === "cd" || program === "pushd") cwd = resolvePath(cwd, args[0] ?? "/");
    else if (program || outputs.length > 0) invocations.push(invocationOf(program, args, outputs, cwd, pipeline));
    words = [];
    outputs = [];
  };
  for (let at = 0; at < text.length; ) {
    TOKEN.lastIndex = at;
    const [token = " ", separator, operator, quotedWord] = TOKEN.exec(text) ?? [];
    at += token.length;
    if (operator) redirect = operator.includes(">&") ? "" : operator;
    if (quotedWord) {
      const word = unquote(quotedWord);
      if (/^<<-?$/.test(redirect)) hereDocuments.push({ end: word, owner: invocations.length });
      else if (/^[1&]?>/.test(redirect)) outputs.push(word);
      else if (!redirect.startsWith("2")) words.push(word);
      redirect = "";
    }
    if (separator) finish();
    if (separator && separator !== "|") pipeline++;
    if (separator !== "\n") continue;
    for (const { end, owner } of hereDocuments) {
      const { body, next } = readHereDocument(text, at, end);
      const invocation = invocations[owner];
      if (invocation) invocation.input += body;
      at = next;
    }
    hereDocuments = [];
  }
  finish();
  return invocations;
}

/** Like `path.resolve`, for the forward-slash paths of sessions from any system. */
export function resolvePath(cwd: string, path: string): string {
  const absolute = /^(\/|[A-Za-z]:\/)/.test(path) ? path : `${cwd}/${path}`;
  return posix.normalize(absolute).replace(/(?<=.)\/$/, "");
}

function invocationOf(program: string, args: string[], outputs: string[], cwd: string, pipeline: number): Invocation {
  if (program !== "git") return { program, args, outputs, input: "", cwd, pipeline };
  let at = 0;
  let folder = cwd;
  for (; args[at]?.startsWith("-"); at += /^-[cC]$/.test(args[at] ?? "") ? 2 : 1) {
    if (args[at] === "-C") folder = resolvePath(folder, args[at + 1] ?? ".");
  }
  return { program: `git ${args[at]}`, args: args.slice(at + 1), outputs, input: "", cwd: folder, pipeline };
}

function unwrap(words: string[]): [program: string, args: string[]] {
  const at = words.findIndex((word) => !WRAPPER.test(word) && !word.startsWith("-"));
  return at < 0 ? ["", []] : [posix.basename(words[at] ?? ""), words.slice(at + 1)];
}

function unquote(word: string): string {
  return word.replace(QUOTED, (_, single?: string, double?: string, escaped?: string) => {
    return single ?? double?.replace(/\\(["\\$`])/g, "$1") ?? escaped ?? "";
  });
}

function readHereDocument(text: string, from: number, end: string): { body: string; next: number } {
  for (let at = from; at < text.length; ) {
    const lineEnd = text.indexOf("\n", at) + 1 || text.length;
    if (text.slice(at, lineEnd).trim() === end) return { body: text.slice(from, at), next: lineEnd };
    at = lineEnd;
  }
  return { body: text.slice(from), next: text.length };
}
