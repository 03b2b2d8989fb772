// A throwaway repository with its own home, and a stand-in for Claude Code. The demo and the benchmarks use it.
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const projectRoot = fileURLToPath(new URL("..", import.meta.url));

export class Scratch {
  folder = realpathSync(mkdtempSync(join(tmpdir(), "git-why-")));
  root = join(this.folder, "shop");
  home = join(this.folder, "home");
  env = {
    PATH: [join(projectRoot, "bin"), dirname(process.execPath), process.env.PATH].join(delimiter),
    HOME: this.home,
    LANG: "C.UTF-8",
    TZ: "UTC",
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_PAGER: "cat",
  };

  constructor() {
    mkdirSync(this.root);
    this.write("../home/.gitconfig", "[user]\nname = Demo\nemail = demo@example.com\n[gc]\nauto = 0\n");
    this.git("init", "-q", "--initial-branch=main");
  }

  /** Runs a program that must succeed, and gives what it printed. */
  run(command, args, { env, ...options } = {}) {
    const done = spawnSync(command, args, {
      cwd: this.root,
      env: { ...this.env, ...env },
      encoding: "utf8",
      maxBuffer: 1 << 30,
      ...options,
    });
    if (done.status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${done.error ?? done.stderr}`);
    return done.stdout;
  }

  git(...args) {
    return this.run("git", args);
  }

  /** Commits all there is, as of some minutes ago. */
  commitEarlier(message, minutes) {
    const date = `${Math.floor(Date.now() / 1000) - minutes * 60} +0000`;
    this.git("add", "-A");
    this.run("git", ["commit", "-qm", message], { env: { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date } });
  }

  write(file, content) {
    mkdirSync(dirname(join(this.root, file)), { recursive: true });
    writeFileSync(join(this.root, file), content);
  }

  read(file) {
    return readFileSync(join(this.root, file), "utf8");
  }

  remove() {
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** Changes the work tree and writes the records that Claude Code would. */
export class SampleSession {
  id = randomUUID();

  constructor(scratch, { minutesAgo = 10, headless = false, cwd = scratch.root } = {}) {
    Object.assign(this, { scratch, cwd, headless, time: Date.now() - minutesAgo * 60_000 });
    this.file = join(scratch.home, ".claude/projects", cwd.replace(/[^A-Za-z0-9]/g, "-"), `${this.id}.jsonl`);
    mkdirSync(dirname(this.file), { recursive: true });
  }

  prompt(content) {
    this.time += 1000;
    return this.record({ type: "user", message: { role: "user", content } });
  }

  say(text) {
    return this.respond({ type: "text", text });
  }

  write(file, content) {
    this.scratch.write(file, content);
    return this.call("Write", { file_path: join(this.scratch.root, file), content });
  }

  edit(file, from, to) {
    this.scratch.write(
      file,
      this.scratch.read(file).replace(from, () => to),
    );
    return this.call("Edit", { file_path: join(this.scratch.root, file), old_string: from, new_string: to });
  }

  call(name, input, output = "ok") {
    const id = `toolu_${randomUUID()}`;
    this.respond({ type: "tool_use", id, name, input });
    return this.record({
      type: "user",
      message: { role: "user", content: [{ tool_use_id: id, type: "tool_result", content: output }] },
    });
  }

  /** Dates the session's file by its last record. */
  expire() {
    utimesSync(this.file, this.time / 1000, this.time / 1000);
  }

  respond(block) {
    return this.record({ type: "assistant", message: { model: "sample-model", role: "assistant", content: [block] } });
  }

  record(fields) {
    const common = {
      uuid: randomUUID(),
      timestamp: new Date(++this.time).toISOString(),
      cwd: this.cwd,
      sessionId: this.id,
    };
    appendFileSync(
      this.file,
      `${JSON.stringify({ ...fields, ...common, entrypoint: this.headless ? "sdk-cli" : "cli" })}\n`,
    );
    return this;
  }
}
