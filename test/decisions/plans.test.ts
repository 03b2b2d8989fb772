import { spawn } from "node:child_process";
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { searched } from "../support/history.ts";
import { Sandbox } from "../support/sandbox.ts";
import { expectValid } from "../support/schemas.ts";
import { entriesAt, secondEdit, shop, shopWithEdit, statusOf } from "../support/shop.ts";
import { DECIDE, debug, PLAN, plan, startPlan } from "./support.ts";

const linksOf = (box) => entriesAt(box).map(({ path, plan }) => `${path} ${plan}`);

test("from a plan, through an agent's commit and a squash, to the decision behind a line", () => {
  const { box, agent } = shopWithEdit();
  box.git("checkout", "-qb", "work");
  startPlan(box);
  agent.call("Bash", { command: "npm test" });
  const round = box.commit("Round");
  box.commit("Unrelated, and by hand", { "notes.txt": "notes\n" });
  expect(expectValid("review", box.whyJson("review")).own.plans).toMatchObject([
    { name: "rounding", unresolved: { length: 2 } },
  ]);
  expect(box.why("review").stdout).toMatch(/plan rounding.*Undecided +Where do we round\?/s);

  plan(box, ...DECIDE);
  expect(
    plan(box, "decide", "Page size", "--choice", "Fifty", "--reason", "it came up", "--path", "src/config.js").decision
      .surprise,
  ).toBe(true);
  plan(box, "update", "--done", "1", "--question", "refunds", "--answer", "Yes, they share the code");
  const before = box.read(PLAN);
  expect(box.why("plan", "close", "--risk", "Lost")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("2. Which way do halves go?"),
  });
  expect(box.read(PLAN)).toBe(before);
  plan(box, "decide", "halves", "--defer", "finance has to say");
  expect(box.git("why", "plan", "list")).toBe(
    "* rounding  open, 3/3 decisions settled, 1/1 questions answered, 1/2 tasks done",
  );
  expect(plan(box, "close").plan.outcome.replace(/^.*\n\n/, "")).toBe(`### Planned and decided

- Where do we round? → Once, on the total — per-line errors compound on wholesale orders
- Which way do halves go? → deferred — finance has to say

### Surprises

- Page size → Fifty — it came up

### Left open

- Tell finance

### Files

- src/cart.js — modified

### Commits

- ${round.slice(0, 12)} Round

### Verification

- \`npm test\` — passed

### Risks

None recorded.`);
  box.git("commit", "-qm", "Close");
  expect(statusOf(box)).toBe("");
  expect(searched(box, "wholesale").results).toMatchObject([
    { subject: "Close", plan: { name: "rounding" }, excerpt: { from: "plan" } },
  ]);
  secondEdit(agent);
  box.commit("Page");
  expect(linksOf(box)).toEqual(["src/cart.js rounding", "src/config.js undefined"]);

  box.git("checkout", "-q", "main");
  box.git("merge", "-q", "--squash", "work");
  const squash = box.commit("Rounding (#3)");
  box.git("clone", "-q", "--single-branch", ".", "../clone");
  const clone = box.at("../clone");
  const shown = clone.git("why", "show", "src/cart.js:4");
  expect(shown).toMatch(
    /plan rounding.*Decision +Where do we round\? → Once.*Rejected +Integer cents.*Trade-off +Lines may/s,
  );
  expect(shown).not.toContain("Page size");
  expect(expectValid("show", clone.whyJson("show", "src/config.js:1")).plans).toEqual([]);
  expect(plan(clone, "show", "rounding")).toMatchObject({
    plan: { active: false },
    work: { commits: [{ commit: squash }] },
  });
  expect(clone.git("why", "search", "wholesale")).toMatch(/wholesale\s+orders\..*plan rounding/s);
  expect(expectValid("ask", clone.whyJson("ask", "why not integer cents?")).citations).toMatchObject([
    { from: "plan", passage: expect.stringContaining("migration") },
  ]);
  expect(expectValid("report", clone.whyJson("report")).rows.filter(({ plan }) => plan)).toMatchObject([
    { path: "src/cart.js", decisions: expect.stringContaining("Once, on the total") },
  ]);
  clone.write("src/cart.js", "export const total = 0;\n");
  clone.git("add", "-A");
  expect(clone.git("why", "review")).toMatch(/Plan +rounding\n +Decision +Where do we round/);
  expect(clone.why("verify").status).toBe(0);
});

test("an investigation starts from past reasoning, resumes, and closes only with a cause or as unsolved", () => {
  const { box, agent } = shopWithEdit();
  const round = box.commit("Round");
  const started = box.git("why", "debug", "Totals drift", "--symptom", "Floating point totals are off again");
  expect(started).toMatch(
    new RegExp(`^Related past reasoning\n${round.slice(0, 8)}.*Symptoms.*Next: .*--hypothesis`, "s"),
  );
  const note = (...args) => debug(box, "totals-drift", ...args);
  expect(box.why("debug", "totals-drift", "--hypothesis", "A guess")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--test"),
  });
  note("--hypothesis", "The discount is applied late", "--test", "Total a cart without one");
  note("--hypothesis", "Half of a page is dropped", "--test", "Total 21 items");
  note("--hypothesis", "1", "--status", "disproved", "--evidence", "Still off without a voucher");
  expect(note()).toMatchObject({
    started: false,
    related: [{ commit: round }],
    plan: {
      hypotheses: [
        { status: "disproved", evidence: ["Still off without a voucher"] },
        { status: "untested", test: "Total 21 items" },
      ],
    },
  });
  expect(box.why("debug", "totals-drift", "--close")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no root cause"),
  });
  expect(box.why("plan", "close", "totals-drift").stderr).toContain("is an investigation");
  note("--hypothesis", "2", "--status", "confirmed");
  secondEdit(agent);
  const closed = note(
    "--root-cause",
    "Only the first page was summed",
    "--fix",
    "A larger page",
    "--prevention",
    "A test of 21 items",
    "--close",
  );
  expect(closed.plan).toMatchObject({
    status: "closed",
    active: false,
    outcome: expect.stringContaining("Half of a page is dropped → confirmed"),
  });
  const fix = box.commit("Fix");
  expect(box.git("why", "show", "src/config.js:1")).toMatch(
    /investigation totals-drift.*Root cause +Only the first page/s,
  );
  expect(box.whyJson("report", "HEAD^!").rows).toMatchObject([{ investigation: "totals-drift" }]);
  expect(box.why("debug", "totals-drift", "--symptom", "More").stderr).toContain("is closed");

  expect(debug(box, "Vouchers", "--symptom", "A voucher is ignored").related).toMatchObject([
    { commit: fix, plan: { name: "totals-drift", kind: "debug" } },
  ]);
  expect(box.why("debug", "vouchers", "--root-cause", "Known", "--unsolved").stderr).toContain("not unsolved");
  expect(debug(box, "vouchers", "--unsolved").plan).toMatchObject({ status: "unsolved", rootCause: null });
  expect(
    debug(box)
      .plans.map(({ status }) => status)
      .sort(),
  ).toEqual(["closed", "unsolved"]);
});

test("only this clone's own choice on this branch links a commit", () => {
  const { box, agent } = shopWithEdit();
  startPlan(box);
  box.git("checkout", "-qb", "work");
  expect(box.run("git", ["commit", "-qam", "Round"]).stderr).toContain("run 'git why plan use rounding'");
  secondEdit(agent);
  box.commit("Page");
  expect(linksOf(box)).toEqual(["src/cart.js rounding", "src/config.js undefined"]);
  expect(box.why("plan", "show").stderr).toMatch(/no plan is active.*rounding/s);

  plan(box, "use", "rounding");
  box.git("branch", "-m", "renamed");
  const state = (file) => {
    box.write(file, "Stated\n");
    box.git("add", file);
    box.git("why", "capture", "-m", "A person's reason.");
    box.git("commit", "-qm", "State");
    return linksOf(box).find((link) => link.startsWith(file));
  };
  expect(state("a.txt")).toBe("a.txt rounding");
  box.write(PLAN, box.read(PLAN).replace("status: open", 'status: "closed" # by hand'));
  expect(state("b.txt")).toBe("b.txt undefined");
});

test("hand edits survive every command, to the byte", () => {
  const { box } = shop();
  const own = `\uFEFF---
# Mine
owner: {team: shop}
status:   open   # for now
---
Rounding
========

A line before any section.

Decisions to make
-----------------

* [ ] Where do we
  round?
* [x] Which way do halves go?
  <!-- ask finance -->

\`\`\`
## Tasks
- [ ] not a task
\`\`\`

## Sketch

| a | b |
|---|---|

## tasks

1. Round the total
   - [ ] a step of it`.replaceAll("\n", "\r\n");
  box.write(PLAN, own);
  expect(plan(box, "use", "rounding").plan).toMatchObject({ title: "Rounding", tasks: [{ text: "Round the total" }] });
  expect(box.read(PLAN)).toBe(own);
  plan(box, ...DECIDE);
  plan(box, "update", "--done", "1", "--task", "Tell finance", "--constraint", "None");
  expect(box.why("plan", "close").stderr).toContain("2. Which way do halves go?");
  box.write(
    PLAN,
    `${box.read(PLAN)}\r\n### which way do halves go\r\n\r\n**Choice:** Up\r\n**Reason:** the till\r\ndoes so\r\n`,
  );
  expect(plan(box, "close").plan.decisions[1]).toMatchObject({
    choice: "Up",
    reason: "the till does so",
    surprise: false,
  });
  const lines = box.read(PLAN).split("\r\n");
  const expected = own
    .replace("open", "closed")
    .replace("[ ] Where", "[x] Where")
    .replace("1. Round", "1. [x] Round")
    .split("\r\n");
  expect(expected.filter((line) => lines.splice(0, lines.indexOf(line) + 1).length === 0)).toEqual([]);
  expect(box.read(PLAN)).not.toMatch(/[^\r]\n/);
});

test("front matter is never run, and a plan that cannot be read costs only itself", () => {
  const { box, agent } = shopWithEdit();
  startPlan(box);
  const code = "{ status: require('fs').writeFileSync('../ran', '') }";
  box.write(PLAN, `---js\n${code}\n---\n# Rounding\n`);
  box.write(".why/_plans/tagged/plan.md", `---\nkind: plan\nstatus: !!js/function "${code}"\n---\n`);
  box.write(".why/_plans/typo/plan.md", "---\n\nstatus: done\n---\n");
  box.write(".why/_plans/bare/plan.md", "## Tasks\n\n```\nnever closed\n");
  box.commit("Round");
  expect(plan(box, "list")).toMatchObject({
    plans: [{ name: "bare", status: "open" }],
    warnings: [/rounding\/plan.md:1: .*'js'/, /tagged\/plan.md:3: /, /typo\/plan.md:3: bad value 'done'/].map((it) =>
      expect.stringMatching(it),
    ),
  });
  expect(box.why("plan", "close").status).toBe(1);
  expect(box.why("plan", "update", "bare", "--task", "Lost").stderr).toContain("never closed");
  expect(box.git("why", "show", "src/cart.js:4")).toMatch(/Round the cart.*front matter is in 'js'/s);
  for (const args of [["search", "round"], ["report"], ["review", "HEAD"]]) expect(box.why(...args).status).toBe(0);
  expect([box.exists("../ran"), agent.id === entriesAt(box)[0].session]).toEqual([false, true]);
});

test("secrets are redacted, names stay inside, and nothing is overwritten", () => {
  const box = Sandbox.create();
  const token = ["ghp", "A1b2C3d4E5f6G7h8I9j0K1l2M3n4O5p6Q7r8"].join("_");
  const made = plan(box, "new", `../../Größe ${token}`, "--intent", `Use ${token} from ${box.home}/keys`).plan;
  expect(made).toMatchObject({ file: ".why/_plans/größe-redacted/plan.md", intent: "Use [redacted] from ~/keys" });
  expect(box.why("plan", "new", "größe-redacted").stderr).toContain("exists already");
  for (const args of [
    ["new", "???"],
    ["update", "--question", "1"],
    ["new", "a", "--task", " "],
    ["decide", "x", "--choice", "y"],
    ["decide", "7", "--defer", "z"],
  ])
    expect(box.why("plan", ...args).status, args.join(" ")).toBe(2);
  symlinkSync(box.home, box.path(".why/_plans/out"));
  expect(box.why("plan", "new", "out").stderr).toContain("symbolic link");
  expect(box.exists("../home/plan.md")).toBe(false);
});

test("calls at once lose nothing", async () => {
  const { box } = shop();
  startPlan(box);
  const start = (task) => spawn("git-why", ["plan", "update", "--task", task], { cwd: box.root, env: box.env });
  await Promise.all(["A", "B", "C", "D", "E"].map((task) => once(start(task), "exit")));
  expect(plan(box, "show").plan.tasks).toHaveLength(7);
});
