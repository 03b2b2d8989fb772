/** The marked lines that git-why adds to a hook. They hold no machine's path, so they are safe to commit. */

export const COMMIT_HOOKS = ["pre-commit", "prepare-commit-msg", "commit-msg", "post-commit"] as const;
/** Puts the block back after a hook manager has rewritten a hook; see hooks/keep.sh. */
export const KEEPER_HOOK = "post-index-change";

export type CommitHook = (typeof COMMIT_HOOKS)[number];
export type HookName = CommitHook | typeof KEEPER_HOOK;

const SHEBANG = "#!/bin/sh\n";
const MADE_FILE = "made this file";
const BLOCK = /^# >>> git-why[^\n]*\n[\s\S]*?^# <<< git-why\r?(?:\n|$)/m;
const POSIX_SHEBANG = /^#! ?(?:\S*\/env +(?:-S +)?|\S*\/)(?:sh|bash|dash|ash)(?: [^\r\n]*)?\n/;
/** Husky 8 and older start the file again from this line, so the block goes below it. */
const HUSKY_HEADER = /^(?:#![^\n]*\n)?\s*\. [^\n]*\/husky\.sh"?\r?\n/;

export function hasBlock(script: string): boolean {
  return BLOCK.test(script);
}

/** Whether the script does anything before it reaches the block. */
export function actsBeforeBlock(script: string): boolean {
  const above = script.slice(0, script.search(BLOCK)).replace(HUSKY_HEADER, "");
  return /^[ \t]*[^#\s]/m.test(above);
}

/** Whether a POSIX shell runs this text. Git gives a file with no `#!` line to sh. */
export function isShellScript(script: string): boolean {
  return script.startsWith("#!") ? POSIX_SHEBANG.test(script) : !script.includes("\0");
}

/** Adds the block to a script, or makes a new one. `underHusky` scripts are run by `sh -e`, not by git. */
export function withBlock(script: string | undefined, hook: HookName, underHusky: boolean): string {
  const own = script === undefined ? undefined : withoutBlock(script);
  if (own === undefined) return SHEBANG + block(hook, MADE_FILE, underHusky);
  const huskyHeader = HUSKY_HEADER.exec(own)?.[0];
  const header = huskyHeader ?? /^#![^\n]*\n/.exec(own)?.[0] ?? "";
  return header + block(hook, "added these lines", underHusky || huskyHeader !== undefined) + own.slice(header.length);
}

/** The script as it was, or `undefined` when all of it was git-why's. */
export function withoutBlock(script: string): string | undefined {
  const madeFile = BLOCK.exec(script)?.[0].includes(MADE_FILE);
  const rest = script.replace(BLOCK, "");
  return madeFile && rest.trim() === SHEBANG.trim() ? undefined : rest;
}

function block(hook: HookName, origin: string, underHusky: boolean): string {
  return `# >>> git-why ${origin}; no effect in a clone that has not run 'git why init'
why_hook=${hook} why_shell=${underHusky ? "'sh -e'" : "''"} why_launch=\${GIT_DIR:-.git}/git-why/launch
[ -f "$why_launch" ] || why_launch=$(git rev-parse --git-common-dir)/git-why/launch
if [ -f "$why_launch" ]; then . "$why_launch"; fi
# <<< git-why
`;
}
