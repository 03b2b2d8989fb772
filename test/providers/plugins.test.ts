import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkProvider } from "../../providers/testing.ts";
import { projectRoot } from "../support/sandbox.ts";
import { entriesAt, recordedPaths, shop, shopWithEdit, trailersOf } from "../support/shop.ts";

const guide = readFileSync(join(projectRoot, "docs/plugins.md"), "utf8");
const [session, provider, check] = [...guide.matchAll(/^```(?:jsonl|js)\n([\s\S]*?)^```/gm)].map(([, code]) => code);

describe("the guide's example", () => {
  test("records a commit", () => {
    const { box } = shop();
    box.write(`${box.home}/plugins/scribe.mjs`, provider);
    box.write(`${box.home}/.scribe/s1.jsonl`, session.replace("/work/shop", box.root));
    box.git("config", "--add", "why.plugin", "~/plugins/scribe.mjs");
    box.commit("Greet", { "greet.js": JSON.parse(session.trim().split("\n")[2]).content });
    expect(entriesAt(box)).toMatchObject([
      { path: "greet.js", tool: "scribe", session: "s1", Reasoning: "The name is optional, because guests have none." },
    ]);
    expect(trailersOf(box)).toMatch(/^Agent: scribe\n/);
  });

  test("passes the conformance kit, as the package exports it", () => {
    const { box } = shop();
    box.write("../kit/scribe.mjs", provider);
    box.write("../kit/check.mjs", check);
    box.write(`${box.home}/.scribe/s1.jsonl`, session);
    mkdirSync(box.path("../kit/node_modules"));
    symlinkSync(projectRoot, box.path("../kit/node_modules/git-why"));
    expect(box.run(process.execPath, ["../kit/check.mjs", box.home])).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("the conformance kit refuses a provider that", () => {
  const turn = { kind: "turn", id: "t", time: 1, prompt: "hi", mode: "hitl" };
  const source = { sessionId: "s", file: "f", modified: 1, version: "1" };
  const good = {
    name: "good",
    find: ({ env, since }) => (env.HOME === "/known" && since < 1 ? [source] : []),
    read(_, cursor, sink) {
      if (!cursor) sink.add(turn);
      return 1;
    },
  };
  const example = { root: "/r", env: { HOME: "/known" }, prompts: ["hi"], edited: [] };

  test.for([
    ["ignores the home that it is given", { find: () => [source] }, "use only `search.env`"],
    ["repeats itself from its cursor", { read: (_, __, sink) => void sink.add(turn) }, "must repeat nothing"],
    ["gives a time as text", { read: (_, __, sink) => void sink.add({ ...turn, time: "now" }) }, "bad 'time'"],
    ["has an unusable name", { name: "My Agent" }, "its name must be"],
  ])("%s", async ([, fault, words]) => {
    await checkProvider(good, example);
    await expect(checkProvider({ ...good, ...fault }, example)).rejects.toThrow(words);
  });
});

const FOUND = 'find: () => [{ sessionId: "s", file: "f", modified: Date.now(), version: "1" }]';

test.for([
  ["throws", 'find() { throw new Error("no luck"); }, read() {}', "no luck"],
  ["loops forever", "find() { for (;;); }, read() {}", "did not answer within 3 seconds"],
  ["never finishes reading", `${FOUND}, read: () => new Promise(() => {})`, "did not answer within 3 seconds"],
  ["prints a command and exits", 'find() { console.log("touch ../ran"); process.exit(3); }, read() {}', "exit code 3"],
  ["gives bad data", `${FOUND}, read(s, c, sink) { sink.add({ kind: "edit" }); }`, "has a bad 'id'"],
  ["is no provider", "", "not a provider"],
])("a plugin that %s is reported and skipped", ([, body, words]) => {
  const { box } = shopWithEdit();
  box.write("../plugin.cjs", `module.exports = { name: "faulty", ${body} };`);
  box.git("config", "why.plugin", "../plugin.cjs");
  const done = box.run("git", ["commit", "-qam", "Round"]);
  expect(done).toMatchObject({ status: 0, stdout: "", stderr: expect.stringMatching(/^git-why: [^\n]*\n$/) });
  expect(done.stderr).toContain(words);
  expect([recordedPaths(box), box.exists("../ran")]).toEqual([["src/cart.js"], false]);
});
