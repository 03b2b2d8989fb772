/** What a hook needs to know of `git commit`'s command line. */
export interface CommitFlags {
  amend: boolean;
  /** Undefined when left to the settings. */
  sign?: boolean;
  cleanup?: string;
  /** The first line given with -m. */
  subject?: string;
}

/** Options whose value is the next argument, which may be any text. */
const TAKES_VALUE =
  /^(-[a-zA-Z]*[mFCct]|--(message|file|author|date|template|trailer|squash|fixup|re(use|edit)-message))$/;

export function parseCommitFlags(args: readonly string[]): CommitFlags {
  const flags: CommitFlags = { amend: false };
  for (let at = args.indexOf("commit") + 1; at < args.length && args[at] !== "--"; at++) {
    const arg = args[at] ?? "";
    const message = /^(?:-[a-ln-z]*m|--message)$/.test(arg) ? args[at + 1] : /^(?:-m|--message=)(.+)/.exec(arg)?.[1];
    flags.subject ??= message?.split("\n", 1)[0];
    // Git takes any unambiguous start of a long option.
    if (arg.length >= "--am".length && "--amend".startsWith(arg)) flags.amend = true;
    else if (arg === "--no-amend") flags.amend = false;
    else if (/^(-[a-ln-z]*S|--gpg)/.test(arg)) flags.sign = true;
    else if (arg.startsWith("--cleanup")) flags.cleanup = arg.split("=")[1] ?? args[++at];
    else if (TAKES_VALUE.test(arg) && !/^-[a-zA-Z]*[mFCctSu]./.test(arg)) at++;
  }
  return flags;
}
