// The conformance kit, exported as `git-why/testing`. It throws at the first breach, so any test runner will do.
import { deepStrictEqual, ok } from "node:assert";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Provider, Search, SessionEvent, Source } from "./provider.ts";
import { checkedEvent, checkedName, checkedSource } from "./support/validate.ts";

/** A stored session of the agent, and what a correct provider finds in it. */
export interface Example {
  /** The repository that it worked in. */
  root: string;
  /** The environment that leads to it, such as `{ HOME }`. */
  env: NodeJS.ProcessEnv;
  /** Every prompt, in order. */
  prompts: string[];
  /** The files that its successful edits changed, relative to `root`. */
  edited: string[];
}

export async function checkProvider(provider: Provider, example: Example): Promise<void> {
  checkedName(provider.name);
  deepStrictEqual(provider.running?.({}), undefined, "running must be undefined in an empty environment");
  await checkEmptyHome(provider);

  const sources = await find(provider, { roots: [example.root], env: example.env });
  ok(sources.length > 0, "find must list the example's session");
  const future = Date.now() + 366 * 86_400_000;
  const late = await find(provider, { roots: [example.root], env: example.env, since: future, elsewhereSince: future });
  deepStrictEqual(late, [], "find must leave out sessions older than `since`");

  const events: SessionEvent[] = [];
  for (const source of sources.toSorted((a, b) => a.modified - b.modified))
    events.push(...(await checkReading(provider, source)));
  const turns = events.filter((event) => event.kind === "turn");
  deepStrictEqual(
    turns.map(({ prompt }) => prompt),
    example.prompts,
    "the turns must have the example's prompts",
  );
  deepStrictEqual(new Set(turns.map(({ id }) => id)).size, turns.length, "each turn must have an id of its own");
  const undone = new Set(
    events.flatMap((event) => (event.kind === "result" && event.outcome !== "done" ? [event.id] : [])),
  );
  const edited = events.flatMap((event) => (event.kind === "edit" && !undone.has(event.id) ? [event.path] : []));
  const expected = example.edited.map((path) => `${example.root}/${path}`);
  deepStrictEqual([...new Set(edited)].sort(), expected.sort(), "the edits must be to the example's files");
}

async function checkEmptyHome(provider: Provider): Promise<void> {
  const home = mkdtempSync(join(tmpdir(), "git-why-kit-"));
  try {
    const sources = await find(provider, { roots: [`${home}/repository`], env: { HOME: home, USERPROFILE: home } });
    deepStrictEqual(sources, [], "find must list nothing where the agent was never used, and use only `search.env`");
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

/** The cache relies on all of this. */
async function checkReading(provider: Provider, source: Source): Promise<SessionEvent[]> {
  const first = await read(provider, source, undefined, []);
  const again = await read(provider, source, undefined, []);
  deepStrictEqual(again.events, first.events, "reading a source twice must give the same events");
  const resumed = await read(provider, source, first.cursor, first.events);
  deepStrictEqual(
    resumed.events,
    first.events,
    "reading on from the cursor must repeat nothing, or call `restart` first",
  );
  return first.events;
}

async function find(provider: Provider, search: Partial<Search> & Pick<Search, "roots" | "env">): Promise<Source[]> {
  const problems: string[] = [];
  const sources = await provider.find({
    since: 0,
    elsewhereSince: 0,
    report: (problem) => problems.push(problem),
    ...search,
  });
  deepStrictEqual(problems, [], "find must report no problem");
  return sources.map(checkedSource);
}

async function read(
  provider: Provider,
  source: Source,
  from: unknown,
  known: SessionEvent[],
): Promise<{ events: SessionEvent[]; cursor: unknown }> {
  let events = [...known];
  const cursor = await provider.read(source, from, {
    add: (event) => events.push(checkedEvent(event)),
    restart(): void {
      events = [];
    },
    shouldStop: () => false,
  });
  return { events, cursor: JSON.parse(JSON.stringify([cursor]))[0] ?? undefined };
}
