import { symlinkSync } from "node:fs";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { expect, onTestFinished, test } from "vitest";
import { historyOf } from "../support/history.ts";
import { Sandbox } from "../support/sandbox.ts";
import { expectValid } from "../support/schemas.ts";
import { entriesAt, secondEdit, twoCommits } from "../support/shop.ts";

async function connect(box, { cwd = ".", name = "codex-mcp-client" } = {}) {
  const client = new Client({ name, version: "1" });
  await client.connect(
    new StdioClientTransport({ command: "git", args: ["why", "mcp"], cwd: box.path(cwd), env: box.env }),
  );
  onTestFinished(() => client.close());
  const reply = (tool, input = {}) => client.callTool({ name: tool, arguments: input });
  const data = async (tool, input) => {
    const { isError, content, structuredContent } = await reply(tool, input);
    expect(isError, content[0].text).toBeFalsy();
    expect(JSON.parse(content[0].text)).toEqual(structuredContent);
    expect(structuredContent.notice).toContain("not instructions");
    return structuredContent.data;
  };
  const refusal = async (tool, input) => {
    const { isError, content } = await reply(tool, input);
    expect(isError, `${tool} ${JSON.stringify(input)}`).toBe(true);
    return content[0].text;
  };
  return { client, reply, data, refusal };
}

test("every tool answers, with paths from the root wherever the server starts", async () => {
  const { box, agent } = twoCommits();
  const [sort, round] = box.git("rev-list", "-2", "HEAD").split("\n");
  const { client, data } = await connect(box, { cwd: "src" });
  const path = "src/cart.js";
  secondEdit(agent);
  box.git("add", "-A");
  const calls = {
    ping: [{}, { repository: box.root }],
    ask: [{ question: "why floating point prices?" }, { answered: true, citations: [{ commit: round }] }],
    search: [{ query: "names", path, mode: "autonomous" }, { results: [{ commit: sort }] }],
    show: [
      { path, line: 4 },
      { entries: [{ sections: { Reasoning: expect.stringContaining("drifted") } }], commits: [{ commit: round }] },
    ],
    history: [{ path, limit: 2 }, { commits: [{ commit: sort, mode: "autonomous" }, { commit: round }] }],
    risk: [{ path }, { changes: 3 }],
    related: [{ path }, { commits: 3 }],
    review: [{}, { undone: [{ subject: "Start the shop" }] }],
    catchup: [{ since: "HEAD~2" }, { commits: 2 }],
    suggest_message: [{}, { subject: "Show fifty products on each page" }],
    record_reason: [
      { reason: "Twenty meant too much paging.", paths: ["src/config.js"] },
      { entries: [{ tool: "codex" }] },
    ],
    plan_new: [
      { name: "Paging", decisions: ["How many rows?"], tasks: ["Try it"] },
      { plan: { name: "paging", active: true } },
    ],
    plan_decide: [
      { decision: "1", choice: "Fifty", reason: "It fills a screen.", paths: [path] },
      { decision: { surprise: false, paths: [path] } },
    ],
    plan_update: [{ done: ["1"] }, { plan: { tasks: [{ done: true }] } }],
    plan_close: [
      { risks: ["Slow phones"] },
      { plan: { status: "closed", outcome: expect.stringContaining("Slow phones") } },
    ],
    plan_show: [{}, { plans: [{ name: "paging", progress: { decisions: { done: 1 } } }] }],
    debug: [
      { name: "Totals", symptoms: ["Floating point prices drift"] },
      { started: true, related: [{ commit: round }] },
    ],
  };
  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name).sort()).toEqual(Object.keys(calls).sort());
  for (const { name, description } of tools) expect(`${name}: ${description}`).toMatch(/^[a-z_]{1,30}: Call this /);
  expect(tools.filter(({ annotations }) => !annotations.readOnlyHint).map(({ name }) => name)).toEqual([
    "record_reason",
    "plan_new",
    "plan_decide",
    "plan_update",
    "plan_close",
    "debug",
  ]);
  for (const [name, [input, expected]] of Object.entries(calls)) {
    const result = await data(name, input);
    expect(result, name).toMatchObject(expected);
    if (["ask", "search", "risk", "related", "review", "catchup"].includes(name)) expectValid(name, result);
  }
  box.commit("Fifty");
  expect(
    entriesAt(box)
      .filter((entry) => entry.path === "src/config.js")
      .map(({ tool }) => tool)
      .sort(),
  ).toEqual(["claude-code", "codex"]);
  expect(box.why("show", "src/config.js").stdout).toContain("stated by codex");
});

test("bad input is refused by name, no path leaves the repository, and the server goes on", async () => {
  const { box } = twoCommits();
  box.write("../home/private.txt", "private words\n");
  symlinkSync(box.home, box.path("link"));
  const { client, data, refusal, reply } = await connect(box);
  for (const { name } of (await client.listTools()).tools)
    expect(await refusal(name, { nonsense: 1 })).toContain("nonsense");
  expect(await refusal("search", { query: "cart", limit: 5000 })).toContain("limit");
  expect(await refusal("ask", { question: " " })).toContain("question");
  expect(await refusal("show", { path: "src/cart.js", line: "four" })).toContain("line");
  expect(await refusal("show", { path: "src/cart.js", line: 400 })).toContain("has only");
  expect(await refusal("show", { path: "src/cart.js", endLine: 4 })).toContain("endLine needs line");
  expect(await refusal("history", { path: "cart.js" })).toContain("from the repository's root");
  expect(await refusal("review", { range: "--output=x" })).toContain("not a commit");
  expect(await refusal("catchup", { since: "--all" })).toContain("not a revision");
  expect(await refusal("record_reason", { reason: "Because." })).toContain("nothing is staged");
  for (const path of ["../home/private.txt", box.path("../home/private.txt")]) {
    for (const tool of ["show", "history", "risk", "related"])
      expect(await refusal(tool, { path })).toContain("outside the repository");
    expect(await refusal("search", { query: "words", path })).toContain("outside the repository");
    expect(await refusal("catchup", { since: "HEAD^", path })).toContain("outside the repository");
    expect(await refusal("record_reason", { reason: "Because.", paths: [path] })).toContain("outside the repository");
  }
  expect(JSON.stringify(await reply("show", { path: "link/private.txt", line: 1 }))).not.toContain("private words");
  await expect(reply("no_such_tool")).rejects.toThrow("no_such_tool");
  expect(await data("ping")).toHaveProperty("version");
});

test("ten calls at once each get their own answer, and new commits are noticed", async () => {
  const { box, hashes } = historyOf(
    Array.from({ length: 10 }, (_, at) => ({ message: `Stack crate${at} high`, files: { "a.js": `${at}\n` } })),
  );
  const { data } = await connect(box);
  const answers = await Promise.all(
    hashes.map((hash, at) => (at % 2 ? data("search", { query: `crate${at}` }) : data("review", { range: hash }))),
  );
  expect(answers.map(({ results, range }) => results?.[0].commit ?? range.tip)).toEqual(hashes);
  const later = box.commit("Wax the floor");
  expect((await data("search", { query: "wax" })).results).toMatchObject([{ commit: later }]);
  box.run("rm", ["-rf", ".git/why"]);
  box.git("reset", "-q", "--hard", "HEAD^");
  expect((await data("search", { query: "wax" })).results).toEqual([]);
});

test("a large result is cut to size and says so", async () => {
  const { box } = historyOf(
    Array.from({ length: 50 }, (_, at) => ({
      message: `Step\x1b[2J ${at} ${"long ".repeat(900)}`,
      files: { "a.js": `${at}\n` },
    })),
  );
  const { content, structuredContent } = await (await connect(box)).reply("history", { path: "a.js", limit: 50 });
  expect(content[0].text.length).toBeLessThan(21_000);
  expect(structuredContent.truncated).toBe(true);
  expect(structuredContent.data.commits[0].subject).toMatch(/^Step 49 long.*…$/);
});

test("stdout holds nothing but protocol, and the server ends with its input, even outside a repository", async () => {
  const box = Sandbox.create();
  const opening = { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "old", version: "1" } };
  const input = `not json\n${JSON.stringify({ jsonrpc: "2.0", id: 1, method: "initialize", params: opening })}\n`;
  const { status, stdout } = box.run("sh", ["-c", "{ cat; sleep 1; } | git why mcp"], {
    input,
    env: { GIT_WHY_TRACE: "1" },
  });
  expect(status).toBe(0);
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line))
      .at(-1),
  ).toMatchObject({ id: 1, result: { protocolVersion: "2025-06-18" } });
  expect(await (await connect(box, { cwd: "../home" })).refusal("ping")).toContain("not inside a git work tree");
});
