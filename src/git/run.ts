import { spawn } from "node:child_process";
import { codeOf, UserError } from "../support/errors.ts";

/** Where git runs, and the environment it sees. A `Repo` is one. */
export interface GitPlace {
  root: string;
  env: NodeJS.ProcessEnv;
}

export interface GitOptions {
  input?: string | Buffer;
  /** Added to the place's environment; `undefined` removes a variable. */
  env?: NodeJS.ProcessEnv;
}

export interface GitResult {
  code: number;
  stdout: Buffer;
  stderr: string;
}

/** Overrides every user setting that would change what a diff looks like. */
export const PINNED_DIFF: readonly string[] = [
  "--no-color",
  "--no-ext-diff",
  "--no-textconv",
  "--no-relative",
  "--src-prefix=a/",
  "--dst-prefix=b/",
  "--inter-hunk-context=0",
  "--submodule=short",
];

const PINNED_ENV: NodeJS.ProcessEnv = { GIT_OPTIONAL_LOCKS: "0", GIT_DIFF_OPTS: undefined };

/** Runs git and reports how it ended, whatever its exit code. */
export function tryGit(place: GitPlace, args: readonly string[], options: GitOptions = {}): Promise<GitResult> {
  return new Promise((resolve, reject) => {
    const child = spawn("git", ["-c", "core.quotePath=false", ...args], {
      cwd: place.root,
      env: { ...place.env, ...PINNED_ENV, ...options.env },
      stdio: [options.input === undefined ? "ignore" : "pipe", "pipe", "pipe"],
      windowsHide: true,
    });
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    child.stdout?.on("data", (chunk: Buffer) => stdout.push(chunk));
    child.stderr?.on("data", (chunk: Buffer) => stderr.push(chunk));
    child.on("error", (cause) => reject(startFailure(cause)));
    child.on("close", (code) =>
      resolve({ code: code ?? 128, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr).toString() }),
    );
    // When git exits without reading its input, the exit code tells the story.
    child.stdin?.on("error", () => {}).end(options.input);
  });
}

export async function gitBytes(place: GitPlace, args: readonly string[], options?: GitOptions): Promise<Buffer> {
  const result = await tryGit(place, args, options);
  if (result.code !== 0) throw gitFailure(args, result.stderr);
  return result.stdout;
}

export async function gitText(place: GitPlace, args: readonly string[], options?: GitOptions): Promise<string> {
  return (await gitBytes(place, args, options)).toString();
}

/** Git's own words are the clearest account of what went wrong. */
export function gitFailure(args: readonly string[], stderr: string): UserError {
  const lines = stderr.trim().split("\n");
  const cause = lines.find((line) => /^(fatal|error): /.test(line)) ?? lines[0];
  return new UserError(cause?.replace(/^(fatal|error): /, "") || `git ${args[0]} failed`);
}

function startFailure(cause: Error): Error {
  if (codeOf(cause) !== "ENOENT") return cause;
  return new UserError("git was not found", { hint: "install git and put it on PATH", cause });
}
