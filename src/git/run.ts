import { codeOf, UsageError, UserError } from "../support/errors.ts";
import { processes } from "../support/processes.ts";
import type { Relay } from "./relay.ts";

/** Where git runs, and the environment it sees. A `Repo` is one. */
export interface GitPlace {
  root: string;
  env: NodeJS.ProcessEnv;
  /** Set in a hook, whose shell waits in `root` with this environment. */
  relay?: Relay;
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

export const PINNED_CONFIG: readonly string[] = ["-c", "core.quotePath=false"];
export const PINNED_ENV: NodeJS.ProcessEnv = {
  GIT_OPTIONAL_LOCKS: "0",
  GIT_DIFF_OPTS: undefined,
  GIT_LITERAL_PATHSPECS: undefined,
  GIT_GLOB_PATHSPECS: undefined,
  GIT_ICASE_PATHSPECS: undefined,
};

/**
 * Runs git and reports how it ended, whatever its exit code. Without a relay it blocks: for the short runs that
 * commands are made of, setting up Node's streams costs more than running them side by side saves.
 */
export async function tryGit(place: GitPlace, args: readonly string[], options: GitOptions = {}): Promise<GitResult> {
  if (place.relay) return place.relay.run(args, options);
  const { error, status, stdout, stderr } = processes().spawnSync("git", [...PINNED_CONFIG, ...args], {
    ...spawnOptions(place, options),
    input: options.input,
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  // When git exits without reading its input, the exit code tells the story.
  if (error && codeOf(error) !== "EPIPE") throw startFailure(error);
  return { code: status ?? 128, stdout, stderr: stderr.toString() };
}

/** Git's output as it comes, in batches of records that each end in `separator`. Ending the loop ends git. */
export async function* streamGit(
  place: GitPlace,
  args: readonly string[],
  separator: string,
  options: GitOptions = {},
): AsyncGenerator<string[]> {
  const child = processes().spawn(
    "git",
    [...PINNED_CONFIG, ...args],
    spawnOptions(place, { ...options, env: { GIT_FLUSH: "0" } }),
  );
  const ended = new Promise<number | null | Error>((resolve) => child.on("close", resolve).on("error", resolve));
  let stderr = "";
  child.stderr.on("data", (chunk: Buffer) => {
    stderr += chunk;
  });
  child.stdin.on("error", () => {}).end(options.input);
  try {
    let rest = "";
    for await (const chunk of child.stdout.setEncoding("utf8")) {
      const records = (rest + chunk).split(separator);
      rest = records.pop() ?? "";
      if (records.length > 0) yield records;
    }
    const end = await ended;
    if (end !== 0) throw end instanceof Error ? startFailure(end) : gitFailure(args, stderr);
    if (rest !== "") yield [rest];
  } finally {
    child.kill();
  }
}

function spawnOptions(
  place: GitPlace,
  options: GitOptions,
): { cwd: string; env: NodeJS.ProcessEnv; windowsHide: true } {
  return { cwd: place.root, env: { ...place.env, ...PINNED_ENV, ...options.env }, windowsHide: true };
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
  const message = cause?.replace(/^(fatal|error): /, "") || `git ${args[0]} failed`;
  if (message.startsWith("usage: git blame")) return new UsageError("-L needs a range such as 10,20 or :function");
  return message.startsWith("unrecognized argument") ? new UsageError(message) : new UserError(message);
}

function startFailure(cause: Error): Error {
  if (codeOf(cause) !== "ENOENT") return cause;
  return new UserError("git was not found", { hint: "install git and put it on PATH", cause });
}
