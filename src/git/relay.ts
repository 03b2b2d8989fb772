import {
  accessSync,
  constants,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  unlinkSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { UserError } from "../support/errors.ts";
import { isRunning } from "../support/processes.ts";
import { shellQuote } from "../support/text.ts";
import { type GitOptions, type GitResult, PINNED_CONFIG, PINNED_ENV } from "./run.ts";

const SHORTEST_PAUSE_MS = 0.3;
const LONGEST_PAUSE_MS = 5;
const LONGEST_WAIT_MS = 60_000;

/** What the shell runs while Node is still starting, with `$why_answers` as the stem of the answers' names. */
export function openingScript(queries: readonly string[][]): string {
  const jobs = queries.map((args, at) => jobFor(args, {}, `"$why_answers"-${at}`, false));
  return `[ "$OS" != Windows_NT ] || return 0\n${settingsOf(PINNED_ENV)}\n${jobs.join("")}`;
}

/**
 * Has the shell that reads this process's output start git. Node takes twice as long to fork as git
 * takes to answer, and this way git also works while Node does. The answers come back in files.
 */
export class Relay {
  private readonly stem: string;
  private readonly opened: Map<string, Promise<GitResult>>;
  private requests: number;
  private unanswered = 0;
  private readonly idle = new Int32Array(new SharedArrayBuffer(4));

  /** The shell has process id `shell`, and has already started the `opening` queries. */
  constructor(gitDir: string, shell: string, opening: readonly string[][]) {
    this.stem = `${gitDir}/why-git-${shell}`;
    // The shell could never answer where it cannot write.
    accessSync(gitDir, constants.W_OK);
    this.requests = opening.length;
    this.opened = new Map(opening.map((args, at) => [args.join("\0"), this.answer(`${this.stem}-${at}`)]));
    for (const name of readdirSync(gitDir)) {
      const owner = name.startsWith("why-git-") ? Number(name.split("-")[2]) : undefined;
      if (owner && !isRunning(owner)) rmSync(`${gitDir}/${name}`, { force: true });
    }
  }

  async run(args: readonly string[], { env = {}, input }: GitOptions): Promise<GitResult> {
    if (args.includes("update-index")) this.forget();
    const known = Object.keys(env).length === 0 ? this.opened.get(args.join("\0")) : undefined;
    if (known) return known;
    const stem = `${this.stem}-${this.requests++}`;
    if (input !== undefined) writeFileSync(`${stem}.in`, input);
    const job = Buffer.from(jobFor(args, env, shellQuote(stem), input !== undefined));
    for (let sent = 0; sent < job.length; ) sent += writeSync(1, job, sent);
    const result = await this.answer(stem);
    if (input !== undefined) unlinkSync(`${stem}.in`);
    return result;
  }

  /** Drops the opening answers, for when the index may have changed since. */
  forget(): void {
    this.opened.clear();
  }

  /** No editor and no other hook can still stop the commit. The shell says so before its first answer. */
  get unopposed(): boolean {
    return existsSync(`${this.stem}-unopposed`);
  }

  /** Waits for what was asked ahead of need, so that no file of it stays behind. */
  async finish(): Promise<void> {
    do await new Promise(setImmediate);
    while (this.unanswered > 0);
    if (this.unopposed) unlinkSync(`${this.stem}-unopposed`);
  }

  private async answer(stem: string): Promise<GitResult> {
    this.unanswered++;
    const code = await this.exitCode(`${stem}.end`).finally(() => this.unanswered--);
    const result = {
      code,
      stdout: readFileSync(`${stem}.out`),
      stderr: code ? readFileSync(`${stem}.err`, "utf8") : "",
    };
    for (const ending of ["out", "err", "end"]) unlinkSync(`${stem}.${ending}`);
    return result;
  }

  private async exitCode(file: string): Promise<number> {
    for (let waited = 0; waited < LONGEST_WAIT_MS; ) {
      // Whatever else there is to do comes first.
      await new Promise(setImmediate);
      const written = existsSync(file) ? readFileSync(file, "utf8") : "";
      if (written.endsWith("\n")) return Number(written);
      const pause = Math.min(SHORTEST_PAUSE_MS + waited / 50, LONGEST_PAUSE_MS);
      Atomics.wait(this.idle, 0, 0, pause);
      waited += pause;
    }
    throw new UserError("git did not answer within a minute");
  }
}

/** `stem` is quoted already. Jobs run one after another: side by side they only slow Node down. */
function jobFor(args: readonly string[], env: NodeJS.ProcessEnv, stem: string, hasInput: boolean): string {
  const git = `git ${[...PINNED_CONFIG, ...args].map(shellQuote).join(" ")}`;
  const files = `<${hasInput ? `${stem}.in` : "/dev/null"} >${stem}.out 2>${stem}.err`;
  const command = Object.keys(env).length > 0 ? `(${settingsOf(env)} ${git})` : git;
  return `${command} ${files}; echo $? >${stem}.end\n`;
}

function settingsOf(env: NodeJS.ProcessEnv): string {
  return Object.entries(env)
    .map(([name, value]) => (value === undefined ? `unset ${name};` : `export ${name}=${shellQuote(value)};`))
    .join(" ");
}
