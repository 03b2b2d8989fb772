import { existsSync, mkdirSync, readFileSync, unlinkSync, writeFileSync, writeSync } from "node:fs";
import { UserError } from "../support/errors.ts";
import { shellQuote } from "../support/text.ts";
import type { GitOptions, GitResult } from "./run.ts";

const PAUSE_MS = 0.1;
const LONGEST_WAIT_MS = 60_000;

/**
 * Has the shell that reads this process's output start git. Node takes twice as long to fork as git
 * takes to answer, and this way git also works while Node does. The answers come back in files.
 */
export class Relay {
  private requests = 0;
  private unanswered = 0;
  private readonly idle = new Int32Array(new SharedArrayBuffer(4));

  /** `shellEnv` is the environment that the shell has. */
  constructor(
    private readonly folder: string,
    private readonly shellEnv: NodeJS.ProcessEnv,
  ) {}

  async run(args: readonly string[], env: NodeJS.ProcessEnv, input: GitOptions["input"]): Promise<GitResult> {
    mkdirSync(this.folder, { recursive: true });
    const stem = `${this.folder}/git-${++this.requests}`;
    const file = (ending: string): string => shellQuote(`${stem}.${ending}`);
    if (input !== undefined) writeFileSync(`${stem}.in`, input);
    const git = `git ${args.map(shellQuote).join(" ")} <${input === undefined ? "/dev/null" : file("in")}`;
    const end = `echo $? >${file("end")}`;
    send(`{ ${this.changesFor(env)} ${git} >${file("out")} 2>${file("err")}; ${end}; } 2>/dev/null &\n`);

    this.unanswered++;
    const code = await this.exitCode(`${stem}.end`).finally(() => this.unanswered--);
    const result = {
      code,
      stdout: readFileSync(`${stem}.out`),
      stderr: code ? readFileSync(`${stem}.err`, "utf8") : "",
    };
    for (const ending of ["out", "err", "end", ...(input === undefined ? [] : ["in"])]) unlinkSync(`${stem}.${ending}`);
    return result;
  }

  /** Waits for what was asked ahead of need, after which the folder may go. */
  async finish(): Promise<void> {
    do await new Promise(setImmediate);
    while (this.unanswered > 0);
  }

  private changesFor(env: NodeJS.ProcessEnv): string {
    const names = Object.keys(env).filter((name) => env[name] !== this.shellEnv[name]);
    return names
      .map((name) => (env[name] === undefined ? `unset ${name};` : `export ${name}=${shellQuote(env[name])};`))
      .join(" ");
  }

  private async exitCode(file: string): Promise<number> {
    for (let waited = 0; waited < LONGEST_WAIT_MS; ) {
      // Whatever else there is to do comes first.
      await new Promise(setImmediate);
      const written = existsSync(file) ? readFileSync(file, "utf8") : "";
      if (written.endsWith("\n")) return Number(written);
      const pause = PAUSE_MS + waited / 50;
      Atomics.wait(this.idle, 0, 0, Math.min(pause, 5));
      waited += Math.min(pause, 5);
    }
    throw new UserError("git did not answer within a minute");
  }
}

function send(script: string): void {
  const bytes = Buffer.from(script);
  for (let sent = 0; sent < bytes.length; ) sent += writeSync(1, bytes, sent);
}
