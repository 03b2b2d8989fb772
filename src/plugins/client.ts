import { type ChildProcess, fork } from "node:child_process";
import type { Provider, Running, Search, Sink, Source } from "../../providers/provider.ts";
import { type Fields, fields, isFields, list, text } from "../../providers/support/json.ts";
import { homeOf } from "../../providers/support/paths.ts";
import { checkedEvent, checkedName, checkedSource } from "../../providers/support/validate.ts";
import type { Repo } from "../git/repo.ts";
import type { Question } from "./messages.ts";

const ANSWER_SECONDS = 3;
/** They would point a plugin's own git commands at the commit that is being made. */
const ABOUT_THIS_COMMIT = /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX|OBJECT_DIRECTORY)$/;

/** The user's plugins as providers. Each runs in a process of its own from its first use. */
export function startPlugins(repo: Repo, modules: readonly string[]): Provider[] {
  return [...new Set(modules)].map((module) => new Plugin(repo, module));
}

class Plugin implements Provider {
  /** Until it has answered, it is known by its module. */
  name: string;
  private child: ChildProcess | undefined;
  private failure: Error | undefined;
  private own: Running | undefined;

  constructor(
    private readonly repo: Repo,
    private readonly module: string,
  ) {
    this.name = `the plugin ${module}'s`;
  }

  async find({ report, ...search }: Search): Promise<Source[]> {
    const reply = await this.ask({ ask: "find", search: { ...search, env: { ...search.env } } });
    if (!Array.isArray(reply.sources)) throw new Error("find did not give a list");
    const sources = reply.sources.map(checkedSource);
    this.name = checkedName(reply.name);
    for (const problem of list(reply.problems)) report(text(problem));
    const { running } = reply;
    if (isFields(running))
      this.own = { sessionId: text(running.sessionId) || undefined, unattended: running.unattended === true };
    return sources;
  }

  async read(source: Source, cursor: unknown, sink: Sink): Promise<unknown> {
    const reply = await this.ask({ ask: "read", source, cursor });
    const events = list(reply.events).map(checkedEvent);
    if (reply.restarted) sink.restart();
    for (const event of events) sink.add(event);
    return reply.cursor;
  }

  running(): Running | undefined {
    return this.own;
  }

  private async ask(question: Question): Promise<Fields> {
    if (this.failure) throw this.failure;
    const child = this.started();
    const reply = await new Promise<Fields>((resolve, reject) => {
      const finish = (): void => {
        clearTimeout(timer);
        child.removeAllListeners("message").removeAllListeners("exit");
        child.channel?.unref();
      };
      const fail = (cause: string): void => {
        finish();
        child.kill("SIGKILL");
        this.failure = new Error(cause);
        reject(this.failure);
      };
      const timer = setTimeout(() => fail(`it did not answer within ${ANSWER_SECONDS} seconds`), ANSWER_SECONDS * 1000);
      child.once("exit", (code, signal) => fail(`it ended with ${signal ?? `exit code ${code}`}`));
      child.once("message", (message) => {
        finish();
        resolve(fields(message));
      });
      child.send(question, (error) => error && fail(error.message));
    });
    if ("error" in reply) throw new Error(text(reply.error));
    return reply;
  }

  private started(): ChildProcess {
    if (this.child) return this.child;
    const { root, env } = this.repo;
    const module = this.module.replace(/^~(?=\/)/, () => homeOf(env) ?? "~");
    this.child = fork(`${__dirname}/plugin-host.js`, [module, root], {
      env: Object.fromEntries(Object.entries(env).filter(([name]) => !ABOUT_THIS_COMMIT.test(name))),
      execArgv: [],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    this.child.on("error", () => undefined).unref();
    process.once("exit", () => this.child?.kill("SIGKILL"));
    return this.child;
  }
}
