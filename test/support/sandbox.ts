import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const projectRoot = fileURLToPath(new URL("../..", import.meta.url));

export interface RunOptions {
  /** Relative to the repository. */
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string;
}

/** A folder that is removed when the current test ends. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "git-why-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A repository with a private home, a cleared environment and the built git-why on PATH. */
export class Sandbox {
  readonly env: Record<string, string>;

  constructor(
    readonly root: string,
    readonly home: string,
  ) {
    this.env = {
      PATH: [join(projectRoot, "bin"), dirname(process.execPath), process.env.PATH].join(delimiter),
      HOME: home,
      LANG: "C.UTF-8",
      TZ: "UTC",
      GIT_CONFIG_NOSYSTEM: "1",
    };
  }

  /** An empty repository on branch main, with no commit and no hooks. */
  static create(name = "shop") {
    const folder = scratchFolder();
    const box = new Sandbox(join(folder, name), join(folder, "home"));
    mkdirSync(box.root, { recursive: true });
    mkdirSync(box.home);
    writeFileSync(
      join(box.home, ".gitconfig"),
      "[user]\nname = Test\nemail = test@example.com\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n",
    );
    box.git("init", "-q");
    return box;
  }

  /** Another work tree, such as a clone or a linked worktree, seen from the same home. */
  at(root: string) {
    return new Sandbox(resolve(this.root, root), this.home);
  }

  run(command: string, args: string[], options: RunOptions = {}) {
    const done = spawnSync(command, args, {
      cwd: resolve(this.root, options.cwd ?? "."),
      env: { ...this.env, ...options.env },
      input: options.input ?? "",
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    if (done.error && done.status === null) throw done.error;
    return { status: done.status, stdout: done.stdout, stderr: done.stderr };
  }

  /** Runs git, which must succeed, and gives its output without the last newline. */
  git(...args: string[]) {
    const done = this.run("git", args);
    if (done.status !== 0) throw new Error(`git ${args.join(" ")} failed:\n${done.stdout}${done.stderr}`);
    return done.stdout.replace(/\n$/, "");
  }

  why(...args: string[]) {
    return this.run("git", ["why", ...args]);
  }

  whyJson(command: string, ...args: string[]) {
    return JSON.parse(this.git("why", command, "--json", ...args));
  }

  path(file: string) {
    return resolve(this.root, file);
  }

  write(file: string, content: string | Uint8Array, mode?: number) {
    mkdirSync(dirname(this.path(file)), { recursive: true });
    writeFileSync(this.path(file), content, { mode });
  }

  read(file: string) {
    return readFileSync(this.path(file), "utf8");
  }

  exists(file: string) {
    return existsSync(this.path(file));
  }

  /** Writes the files, stages everything, commits, and gives the commit's hash. */
  commit(message: string, files: Record<string, string | Uint8Array> = {}) {
    for (const [file, content] of Object.entries(files)) this.write(file, content);
    this.git("add", "-A");
    this.git("commit", "-q", "--allow-empty", "-m", message);
    return this.git("rev-parse", "HEAD");
  }
}
