import { existsSync } from "node:fs";
import { join } from "node:path";
import { usesLockedIndex } from "../git/commit-state.ts";
import type { Repo } from "../git/repo.ts";
import { endTree } from "../support/process-tree.ts";
import { processes } from "../support/processes.ts";
import { stripControls } from "../support/text.ts";
import type { Outcome } from "./check.ts";

const KEPT_CHARACTERS = 20_000;
const KEPT_LINES = 100;
/** A server that a command leaves running holds its output open for ever. */
const DRAIN_MS = 200;
const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const running = new Set<number>();
let interruption: Promise<unknown> | undefined;

/** Runs a shell command at the top of the work tree, with no input. */
export async function runCommand(
  repo: Repo,
  command: string,
  { env, timeoutMs }: { env: Record<string, string>; timeoutMs: number },
): Promise<Outcome> {
  const child = processes().spawn("sh", ["-c", command], {
    cwd: repo.root,
    env: { ...commandEnv(repo), ...env },
    stdio: ["ignore", "pipe", "pipe"],
    detached: process.platform !== "win32",
    windowsHide: true,
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (chunk: string) => {
      output = (output + chunk).slice(-KEPT_CHARACTERS);
    });
  }
  const { pid } = child;
  let ending: Promise<void> | undefined;
  let timer = setTimeout(() => {
    if (pid) ending = endTree(pid);
  }, timeoutMs);
  if (pid) watch(pid);
  const failure = await new Promise<string | undefined>((resolve) => {
    const settle = (code: number | null, signal: string | null): void =>
      resolve(signal ? `was ended by ${signal}` : code ? `exited with ${code}` : undefined);
    child.on("error", (error) => resolve(`could not start: ${error.message}`)).on("close", settle);
    child.on("exit", (code, signal) => {
      clearTimeout(timer);
      timer = setTimeout(settle, DRAIN_MS, code, signal);
    });
  });
  clearTimeout(timer);
  await ending;
  // No further command may start.
  await interruption;
  if (pid) unwatch(pid);
  for (const stream of [child.stdout, child.stderr]) stream.destroy();
  const what = ending ? `was stopped after ${timeoutMs / 1000} s` : failure;
  if (!what) return { verdict: "holds" };
  const lines = stripControls(output).trimEnd().split("\n");
  const isCut = lines.length > KEPT_LINES || output.length === KEPT_CHARACTERS;
  return {
    verdict: "broken",
    note: `'${command}' ${what}`,
    fix: "Run that command, and mend what it reports.",
    output: [...(isCut ? ["[…]"] : []), ...lines.slice(-KEPT_LINES)].join("\n"),
  };
}

/** With the variables that git gives its hooks, a test suite's own repositories would all be this one. */
function commandEnv(repo: Repo): NodeJS.ProcessEnv {
  const env = { ...repo.env };
  if (existsSync(join(repo.root, ".git"))) for (const name of ["GIT_DIR", "GIT_WORK_TREE"]) delete env[name];
  // Under `commit -a` and `commit PATH`, it is the only way to what is being committed.
  if (!usesLockedIndex(repo)) delete env.GIT_INDEX_FILE;
  return env;
}

/** In a group of their own, the commands do not hear Ctrl-C. */
function watch(pid: number): void {
  if (running.size === 0) for (const signal of INTERRUPTS) process.on(signal, interrupt);
  running.add(pid);
}

function unwatch(pid: number): void {
  running.delete(pid);
  if (running.size === 0) for (const signal of INTERRUPTS) process.off(signal, interrupt);
}

function interrupt(): void {
  interruption ??= Promise.all([...running].map(endTree)).then(() => process.exit(130));
}
