import { randomUUID } from "node:crypto";
import { appendFileSync, mkdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Sandbox } from "./sandbox.ts";

interface Options {
  headless?: boolean;
  /** The launch folder; the repository's root unless given. */
  cwd?: string;
  /** When the conversation starts; a minute ago unless given. */
  start?: number;
}

/** Plays Claude Code: changes the work tree and appends the matching records to a session file. */
export class Claude {
  readonly id = randomUUID();
  readonly file: string;
  private readonly cwd: string;
  private time: number;
  private last: string | null = null;

  constructor(
    private readonly box: Sandbox,
    private readonly options: Options = {},
  ) {
    this.cwd = box.path(options.cwd ?? ".");
    this.time = options.start ?? Date.now() - 60_000;
    this.file = join(box.home, ".claude/projects", this.cwd.replace(/[^A-Za-z0-9]/g, "-"), `${this.id}.jsonl`);
    mkdirSync(dirname(this.file), { recursive: true });
  }

  prompt(text: string) {
    const origin = this.options.headless
      ? { promptSource: "sdk" }
      : { promptSource: "typed", origin: { kind: "human" } };
    return this.record({ type: "user", message: { role: "user", content: text }, ...origin });
  }

  /** A prompt typed while the agent is at work. */
  queue(prompt: string) {
    return this.record({ type: "attachment", attachment: { type: "queued_command", prompt } });
  }

  /** Moves the session's clock. */
  at(time: number) {
    this.time = time;
    return this;
  }

  say(text: string) {
    return this.assistant({ type: "text", text });
  }

  think(thinking: string) {
    return this.assistant({ type: "thinking", thinking, signature: "" });
  }

  write(file: string, content: string) {
    this.box.write(file, content);
    return this.call("Write", { file_path: this.box.path(file), content });
  }

  edit(file: string, from: string, to: string) {
    const before = this.box.read(file);
    if (!before.includes(from)) throw new Error(`${file} does not hold ${from}`);
    this.box.write(
      file,
      before.replace(from, () => to),
    );
    return this.call("Edit", { file_path: this.box.path(file), old_string: from, new_string: to });
  }

  /** Really runs the command. */
  shell(command: string) {
    const done = this.box.run("sh", ["-c", command], { cwd: this.cwd });
    return this.call("Bash", { command }, done.status !== 0);
  }

  /** Records a call and its result, and changes nothing. */
  call(name: string, input: object, failed = false) {
    const id = `toolu_${randomUUID()}`;
    this.assistant({ type: "tool_use", id, name, input });
    const result = { tool_use_id: id, type: "tool_result", content: failed ? "Exit code 1" : "ok", is_error: failed };
    return this.record({ type: "user", message: { role: "user", content: [result] } });
  }

  /** A `git commit` of the agent's that fails, which leaves the commit to the test. */
  attemptCommit(subject: string, body: string) {
    return this.call("Bash", { command: `git commit -m "${subject}" -m "${body}"` }, true);
  }

  /** The client has cleaned the session up. */
  expire() {
    rmSync(this.file);
  }

  assistant(block: object) {
    const message = { model: "claude-test", id: `msg_${randomUUID()}`, role: "assistant", content: [block] };
    return this.record({ type: "assistant", message });
  }

  private record(fields: object) {
    const uuid = randomUUID();
    this.time += "promptSource" in fields ? 1000 : 10;
    const record = {
      parentUuid: this.last,
      isSidechain: false,
      ...fields,
      uuid,
      timestamp: new Date(this.time).toISOString(),
      entrypoint: this.options.headless ? "sdk-cli" : "cli",
      cwd: this.cwd,
      sessionId: this.id,
    };
    appendFileSync(this.file, `${JSON.stringify(record)}\n`);
    this.last = uuid;
    return this;
  }
}
