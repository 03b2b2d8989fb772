// Started by src/plugins/client.ts as `plugin-host MODULE ROOT`, so that a plugin can crash or hang only itself.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Provider, SessionEvent } from "../../../providers/provider.ts";
import type { Question } from "../../plugins/messages.ts";
import { messageOf } from "../../support/errors.ts";

const [specifier = "", root = ""] = process.argv.slice(2);
let loading: Promise<Provider> | undefined;

async function load(): Promise<Provider> {
  const from = createRequire(`${root}/`);
  // A package may also be installed beside git-why itself.
  const file = from.resolve(specifier, { paths: [root, __dirname] });
  // The build turns `import()` into `require()`, which cannot load every ES module.
  const loaded = await new Function("url", "return import(url)")(pathToFileURL(file).href);
  const provider = [loaded.default?.default, loaded.default, loaded.provider, loaded].find((it) => it?.find && it.read);
  if (!provider) throw new Error("its default export is not a provider");
  return provider;
}

async function answer(question: Question): Promise<object> {
  loading ??= load();
  const provider = await loading;
  if (question.ask === "find") {
    const problems: string[] = [];
    const sources = await provider.find({ ...question.search, report: (problem) => problems.push(problem) });
    return { name: provider.name, sources, problems, running: provider.running?.(question.search.env) };
  }
  const events: SessionEvent[] = [];
  let restarted = false;
  const cursor = await provider.read(question.source, question.cursor, {
    add: (event) => events.push(event),
    restart(): void {
      restarted = true;
      events.length = 0;
    },
    // A read that takes too long is ended from outside.
    shouldStop: () => false,
  });
  return { events, restarted, cursor };
}

process.on("message", (question: Question) => {
  answer(question)
    .catch((error: unknown) => ({ error: messageOf(error).split("\n", 1)[0] }))
    .then((reply) => process.send?.(reply));
});
process.on("disconnect", () => process.exit(0));
