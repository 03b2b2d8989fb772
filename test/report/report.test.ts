import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { csvCell } from "../../src/report/csv.ts";
import { Sandbox } from "../support/sandbox.ts";
import { expectValid } from "../support/schemas.ts";
import { secondEdit, shop, shopWithEdit, twoCommits } from "../support/shop.ts";
import { audited, REVIEWER, reported } from "./support.ts";

const listed = (box, ...args) => reported(box, ...args).rows.map(({ subject, path }) => `${subject} ${path}`);
const linesOf = (text) => text.split("\n").map((line) => JSON.parse(line));

function parseCsv(text: string) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r\n)/gy)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? plain);
    if (end !== ",") rows.push([]);
  }
  return rows.slice(0, -1);
}

test("each row is the chain, and what is unknown is not a person's", () => {
  const { box, agent, round, merge } = audited();
  const { rows, summary } = reported(box);
  expect(rows.find(({ entry, path }) => entry && path === "src/cart.js")).toMatchObject({
    person: "Test",
    prompt: "Round the cart total to whole cents.",
    reasoning: expect.stringContaining("floating point"),
    agent: "claude-code",
    session: agent.id,
    model: "claude-test",
    mode: "hitl",
    verification: expect.stringMatching(/npm test.* passed/),
    commit: round,
    reviewers: [REVIEWER],
    merge: { commit: merge, by: "Test" },
    request: "#7",
    lines: [[4, 4]],
  });
  expect(rows.map(({ path, origin }) => `${path} ${origin}`)).toEqual([
    "src/config.js human",
    "pay/refund.js agent",
    "src/cart.js agent",
    "notes.txt unknown",
    "src/cart.js unknown",
    "src/config.js unknown",
  ]);
  const one = (reviewed) => ({ commits: 1, reviewed });
  expect(summary.kinds).toEqual({ autonomous: one(0), agent: one(1), human: one(0), unknown: one(0) });
  expect(summary.folders[0]).toEqual({ folder: "src", changes: 4, recorded: 2 });
  expect(box.why("report").stdout).toMatch(
    /4 commits, 6 file changes.*Unknown {2}1 commit \(25%\).*Prompt +Round the cart.*Reviewers +Reviewer <.*Merge +#7/s,
  );
  expect(linesOf(box.git("why", "report", "--ndjson")).map((row) => expectValid("report-row", row))).toEqual(rows);

  const [refund, cart] = [["Refund pay/refund.js"], ["Round src/cart.js"]];
  expect(listed(box, "--mode", "auto")).toEqual(refund);
  expect(listed(box, "--agent", "claude-code", "--unreviewed")).toEqual(refund);
  expect(listed(box, "--model", "TEST", "--reviewer", "reviewer@")).toEqual(cart);
  expect(listed(box, "--agent", "codex")).toEqual([]);
  expect(listed(box, "HEAD~2..HEAD^")).toEqual(refund);
  expect(listed(box, "--until", "30 minutes ago")).toHaveLength(2);
  expect(listed(box, "--since", "30 minutes ago", "--path", "src/cart.js")).toEqual(cart);
  expect(box.why("report", "--since", "release 2")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not a date"),
  });
  expect(box.why("report", "--path", "paymnets")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no commit changes"),
  });

  box.git("mv", "pay", "payments");
  box.commit("Move");
  expect(listed(box, "--path", "payments")).toEqual(["Move payments/refund.js", ...refund]);
  expect(reported(box, "--path", "payments", "HEAD").rows[1].prompt).toContain("Refund late");
});

test("a reviewed merge vouches only for what it brought in", () => {
  const { box } = shop();
  box.git("checkout", "-qb", "side");
  box.commit("Side", { "side.txt": "1\n" });
  box.git("checkout", "-q", "main");
  box.commit("Direct", { "main.txt": "1\n" });
  box.git("checkout", "-q", "side");
  box.git("merge", "-q", "--no-edit", "main");
  box.git("checkout", "-q", "main");
  box.git("merge", "-q", "--no-ff", "-m", `Merge\n\nApproved-by: ${REVIEWER}`, "side");
  expect(listed(box, "--reviewer", "reviewer")).toEqual(["Side side.txt"]);
});

test("lines that a merge writes itself have a row", () => {
  const { box } = shop();
  box.git("checkout", "-qb", "side");
  box.commit("Side", { "side.txt": "1\n" });
  box.git("checkout", "-q", "main");
  box.git("merge", "-q", "--no-ff", "--no-commit", "side");
  box.commit("Merge", { "pay/x.js": "1\n" });
  expect([listed(box, "--path", "pay"), listed(box, "HEAD^!")]).toEqual([
    ["Merge pay/x.js"],
    ["Merge pay/x.js", "Side side.txt"],
  ]);
});

test("trailers alone name an agent; a reverted entry is still told, and a forgotten one is not", () => {
  const { box } = twoCommits();
  box.git("revert", "--no-edit", "HEAD");
  box.git("why", "forget", box.whyJson("show", "src/cart.js").entries[0].id);
  box.commit("Forget");
  box.commit("Cloud\n\nAgent: devin\nMode: auto", { "a.js": "1\n" });
  expect(reported(box, "--agent", "devin", "--agent", "claude-code").rows).toMatchObject([
    { origin: "agent", evidence: "trailer", mode: "autonomous", model: null, entry: null },
    { subject: "Sort", prompt: "Sort the names in the description.", forgotten: false },
    { subject: "Round", prompt: null, reasoning: null, forgotten: true },
  ]);
});

test("several repositories, an empty one, and a shallow one that says so", () => {
  const { box } = twoCommits();
  box.git("clone", "-q", "--depth=2", `file://${box.root}`, "../shallow");
  const { rows, warnings } = reported(
    box,
    "--repo",
    ".",
    "--repo",
    "../shallow",
    "--repo",
    Sandbox.create("empty").root,
    "--agent",
    "claude-code",
  );
  expect(rows.map(({ repo, subject }) => `${repo} ${subject}`).sort()).toEqual([
    "shallow Sort",
    "shop Round",
    "shop Sort",
  ]);
  expect(warnings).toEqual([expect.stringContaining("shallow is a shallow clone")]);
});

test("CSV keeps text as text", () => {
  const { box, agent } = shop();
  const prompt = '=HYPERLINK("http://example.invalid","x") is what the cell, named Größe, must never run';
  agent.prompt(prompt).write("@sum.js", "export const limit = computeLimit(3);\n");
  box.commit("-2+3");
  box.git("why", "report", "--csv", "HEAD^!", "-o", "../out.csv");
  expect(box.read("../out.csv")[0]).toBe("\uFEFF");
  const [head, row, ...rest] = parseCsv(box.read("../out.csv").slice(1));
  expect(rest).toEqual([]);
  expect(Object.fromEntries(head.map((name, at) => [name, row[at]]))).toMatchObject({
    prompt: `'${prompt}`,
    path: "'@sum.js",
    subject: "'-2+3",
    origin: "agent",
  });

  const texts = fc.array(fc.constantFrom(...'=+-@,;"\n\r\t a1'), { maxLength: 8 }).map((chars) => chars.join(""));
  const property = fc.property(fc.array(texts, { minLength: 1, maxLength: 3 }), (cells) => {
    const [read, ...others] = parseCsv(`${cells.map(csvCell).join(",")}\r\n`);
    expect(others).toEqual([]);
    expect(read.map((cell) => cell.replaceAll("'", ""))).toEqual(cells.map((cell) => cell.replace(/\r\n?/g, "\n")));
    for (const cell of read) expect(cell).not.toMatch(/^\s*[=+@-]|[;\t\n] *[=+@]/);
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
});

/** What Agent Trace 0.1.0 asks of a record, allowing no other field. */
const TraceRecord = z.strictObject({
  version: z.literal("0.1.0"),
  id: z.uuid(),
  timestamp: z.iso.datetime(),
  vcs: z.strictObject({ type: z.literal("git"), revision: z.string().length(40) }),
  tool: z.strictObject({ name: z.string(), version: z.string() }),
  files: z.array(
    z.strictObject({
      path: z.string(),
      conversations: z.array(
        z.strictObject({
          contributor: z.strictObject({
            type: z.enum(["human", "ai", "mixed", "unknown"]),
            model_id: z.string().max(250).optional(),
          }),
          ranges: z.array(z.strictObject({ start_line: z.int().min(1), end_line: z.int().min(1) })),
        }),
      ),
    }),
  ),
  metadata: z.record(z.string(), z.unknown()),
});

test("Agent Trace gives the lines as they stand in the commit, after a squash too", () => {
  const { box, agent } = shopWithEdit();
  box.git("checkout", "-qb", "work");
  box.commit("Round");
  secondEdit(agent);
  box.commit("Head", { "src/cart.js": `// One\n// Two\n${box.read("src/cart.js")}` });
  box.git("checkout", "-q", "main");
  box.git("merge", "-q", "--squash", "work");
  const revision = box.commit("Round (#9)");
  const exported = box.git("why", "report", "--agent-trace");
  const [squash, start] = linesOf(exported).map((record) => TraceRecord.parse(record));
  const ai = (line) => [
    { contributor: { type: "ai", model_id: "anthropic/claude-test" }, ranges: [{ start_line: line, end_line: line }] },
  ];
  expect(squash).toMatchObject({
    vcs: { revision },
    files: [
      { path: "src/cart.js", conversations: ai(6) },
      { path: "src/config.js", conversations: ai(1) },
    ],
    metadata: { "git-why": { request: "#9" } },
  });
  expect(start.files[0].conversations).toEqual([{ contributor: { type: "unknown" }, ranges: [] }]);
  expect(start.id).not.toBe(squash.id);
  expect(box.git("why", "report", "--agent-trace")).toBe(exported);
});

test("a path filter leaves a row as it is", () => {
  const { box } = shopWithEdit();
  box.commit("Round", { "pay/fee.js": "by hand, perhaps\n" });
  const rows = reported(box).rows.filter(({ path }) => path === "pay/fee.js");
  expect(rows).toMatchObject([{ origin: "unknown" }]);
  expect(reported(box, "--path", "pay").rows).toEqual(rows);
});
