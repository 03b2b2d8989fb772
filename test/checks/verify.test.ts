import { describe, expect, test } from "vitest";
import { CART_RECORD } from "../support/commits.ts";
import { expectValid } from "../support/schemas.ts";
import { entriesAt, secondEdit, shop, shopWithEdit, twoCommits } from "../support/shop.ts";

const TRAILERS = "Agent: codex\nMode: hitl\nWhat: cap retries\nWhy: bursts were throttled";
const TOKEN = ["ghp", "A1b2C3d4E5f6G7h8I9j0K1l2M3n4O5p6Q7r8"].join("_");

function verified(box, ...args) {
  const { status, stdout } = box.why("verify", "--json", ...args);
  const result = expectValid("verify", JSON.parse(stdout));
  expect(status).toBe(result.passed ? 0 : 1);
  return result;
}
const broken = (box, ...args) => verified(box, ...args).problems.map(({ level, rule }) => `${level} ${rule}`);

/** Two recorded commits on main, and a branch for what comes next. */
function branched() {
  const made = twoCommits();
  made.box.git("checkout", "-qb", "work");
  return { ...made, ids: entriesAt(made.box).map(({ id }) => id) };
}
const rewrite = (box, change, file = CART_RECORD) => box.commit("Tidy", { [file]: change(box.read(file)) });

test("honest work passes in a fresh clone: new entries, a rename, compact, a reformat and a merge", () => {
  const { box, agent } = branched();
  box.git("config", "why.layout", "fragments");
  secondEdit(agent);
  box.commit("Page");
  box.git("why", "compact");
  box.commit("Compact");
  box.git("mv", "src/cart.js", "src/basket.js");
  box.commit("Rename");
  rewrite(
    box,
    (text) =>
      `\uFEFF${text
        .replace(/^(###.*)$/gm, "$1\n")
        .replace(/^- /gm, "* ")
        .replaceAll("\n", "\r\n")}`,
    ".why/src/basket.js.md",
  );
  box.git("checkout", "-q", "main");
  box.commit("Mine\n\nWhy: a person's own trailer", { "notes.txt": "notes\n" });
  box.git("merge", "-q", "--no-edit", "work");
  box.git("clone", "-q", ".", "../clone");
  expect(verified(box.at("../clone"), "--all")).toMatchObject({ problems: [], removed: [], commits: 9 });
  expect(box.why("verify", "main^..work").stdout).toBe("Passed: 4 commits (main^..work).\n");
  expect(verified(box)).toMatchObject({ commits: 5, range: { name: expect.stringContaining("the last commit") } });
});

describe("trailers", () => {
  test("are read as written, whatever the user's trailer settings, and an unsquashed fixup warns", () => {
    const { box } = branched();
    box.git("config", "trailer.model.key", "Model");
    box.git("config", "why.trailers", "require");
    box.commit(`Cap\n\n${TRAILERS}\n  and folded`);
    box.commit("fixup! Cap");
    expect(broken(box)).toEqual(["warning trailers"]);
    expect(box.whyJson("log", "--trailer", "Mode: hitl").commits[0].trailers.at(-1).value).toBe(
      "bursts were throttled and folded",
    );
    expect(box.whyJson("search", "cap", "--mode", "hitl").results).toHaveLength(1);
  });

  test("that are invalid fail, with an annotation", () => {
    const { box } = branched();
    const commit = box.commit(`Cap\n\n${TRAILERS.replace("hitl", "100%\x1b[31m")}\nWhy:`);
    expect(verified(box).problems).toMatchObject([
      { rule: "trailers", commit, message: expect.stringMatching(/Mode is.*Why is given/) },
    ]);
    expect(box.why("verify", "--github").stdout).toMatch(
      /^::error title=git why%3A trailers::\w{8}: Mode is '100%25', .*%0AReword/m,
    );
  });

  test("that a squash dropped warn, or fail where they are required, even if the change lifts that", () => {
    const { box } = shopWithEdit({ ".why/config": "[why]\ntrailers = require\n" });
    box.commit("Round", { ".why/config": "" });
    box.git("commit", "-q", "--amend", "-nm", "Round (#4)");
    expect(broken(box)).toEqual(["error trailers"]);
    expect(broken(box, "--all")).toEqual(["warning trailers"]);
  });
});

test("an agent's commit needs an entry, unless it is of generated files; a backfill mends it", () => {
  const { box } = shopWithEdit();
  box.git("checkout", "-qb", "work");
  box.git("commit", "-qnam", `Round\n\n${TRAILERS}`);
  const commit = box.git("rev-parse", "HEAD");
  box.commit(`Lock\n\n${TRAILERS}`, { "package-lock.json": "{}\n" });
  expect(verified(box).problems).toMatchObject([{ rule: "entries", commit, path: "src/cart.js" }]);
  box.git("why", "backfill", commit);
  expect(broken(box)).toEqual(["error entries"]);
  box.commit("Backfill");
  box.git("checkout", "-q", "main");
  expect(broken(box, "main..work")).toEqual([]);
});

test("a malformed entry fails at its line, and only in the range that brings it", () => {
  const { box } = branched();
  const entry = (attributes) => `<!-- why:entry ${attributes} -->\n## Title\n<!-- /why:entry -->\n`;
  const text = `${entry('session="s" date="soon" tool="human"')}\n${entry('date="2026-01-01" tool="human"')}`;
  box.commit("Add", { ".why/a.js.md": text });
  expect(verified(box).problems.map(({ rule, line, message }) => `${rule} ${line} ${message}`)).toEqual([
    "format 5 entry has no session",
    expect.stringMatching(/^format 1 .* bad date 'soon'/),
  ]);
  rewrite(box, (it) => `${entry('session="s" date="2026-01-02" tool="human"')}\n${it}`, ".why/a.js.md");
  expect(broken(box, "HEAD")).toEqual([]);
});

test("a secret fails even if a later commit removes it, and is not printed", () => {
  const { box } = branched();
  const entry = `<!-- why:entry id="aaaa11112222" session="s" date="2026-01-01" tool="human" -->\n### Prompt\n> use ${TOKEN.replace("_", "\\_")}\n> for ACME-123456\n<!-- /why:entry -->\n`;
  const commit = box.commit(`Add\n\nWhy: ${TOKEN} expired`, {
    ".why/a.js.md": entry,
    ".why/config": "[why]\nredact = ACME-[0-9]+\n",
  });
  box.git("why", "forget", "aaaa");
  box.commit("Forget");
  expect(verified(box).problems).toMatchObject([null, 3, 4].map((line) => ({ rule: "secrets", commit, line })));
  expect(box.why("verify", "--github").stdout).not.toMatch(/A1b2|ACME/);
});

describe("earlier entries", () => {
  test.each([
    ["a word", (text) => text.replace("whole cents", "whole euros")],
    ["the mode", (text) => text.replace('mode="autonomous"', 'mode="hitl"')],
    ["a forged copy above", (text) => text.replace("whole cents", "whole euros") + text],
  ])("may not be altered: %s", (_, change) => {
    const { box } = branched();
    const original = box.read(CART_RECORD);
    rewrite(box, change);
    expect(verified(box).problems).toMatchObject([
      { rule: "history", path: CART_RECORD, message: expect.stringContaining("altered") },
    ]);
    expect(broken(box, "--all")).toEqual(["error history"]);
    rewrite(box, () => original);
    expect(broken(box)).toEqual([]);
  });

  test("may not be dropped, nor come back changed", () => {
    const { box, ids } = branched();
    const original = box.read(CART_RECORD);
    box.git("rm", "-q", CART_RECORD);
    const commit = box.commit(`Tidy\n\nThis reverts commit ${box.git("rev-parse", "HEAD")}.`);
    expect(verified(box).problems).toMatchObject(ids.map((id) => ({ commit, message: `entry ${id} was dropped` })));
    box.commit("Again", { [CART_RECORD]: original.replace("whole cents", "whole euros") });
    expect([broken(box), broken(box, "--all")]).toEqual([["error history"], ["error history"]]);
  });

  test("may not be dropped by a merge, or moved to another file", () => {
    const { box, agent } = branched();
    secondEdit(agent);
    box.commit("Page");
    box.git("checkout", "-qb", "other", "main");
    box.git("merge", "-q", "--no-ff", "--no-commit", "work");
    box.git("rm", "-qf", ".why/src/config.js.md");
    box.git("commit", "-qnm", "Merge");
    expect(broken(box)).toEqual(["error history"]);
    box.git("checkout", "-q", "work");
    box.git("mv", ".why/src/config.js.md", ".why/other.md");
    box.git("commit", "-qnm", "Move");
    expect(verified(box).problems).toMatchObject([{ message: expect.stringContaining("moved from src/config.js") }]);
  });

  test("may be forgotten or reverted, which is listed", () => {
    const { box, ids } = branched();
    box.git("revert", "--no-edit", "HEAD");
    box.git("why", "forget", ids[1]);
    const commit = box.commit("Forget");
    expect(verified(box)).toMatchObject({
      problems: [],
      removed: [
        { id: ids[1], path: "src/cart.js", how: "forget", commit },
        { id: ids[0], how: "revert" },
      ],
    });
    expect(box.why("verify").stdout).toContain(`removed  entry ${ids[1]} of src/cart.js, by forget in`);
  });
});

test("an autonomous change to a named path needs a reviewer, on the commit or on its merge", () => {
  const { box } = twoCommits();
  const [sort, range] = [box.git("rev-parse", "HEAD"), "HEAD~2..HEAD"];
  expect([broken(box, range), broken(box, range, "--review-path", "docs/")]).toEqual([[], []]);
  box.write(".why/config", "[why]\nreviewPath = ./src/cart.{js,ts}\n");
  expect(verified(box, range).problems).toMatchObject([{ rule: "review", commit: sort, path: "src/cart.js" }]);
  box.git("commit", "-q", "--amend", "-nm", `Sort\n\n${TRAILERS}`);
  expect(broken(box, range)).toEqual(["error review"]);
  box.git("commit", "-q", "--amend", "-n", "--no-edit", "--trailer", "Reviewed-by: Test <test@example.com>");
  expect(broken(box, range)).toEqual([]);
  box.git("reset", "-q", "--hard", "HEAD^");
  box.git("merge", "-q", "--no-ff", "-m", "Merge\n\nReviewed-by: Test <test@example.com>", sort);
  expect(verified(box)).toMatchObject({ commits: 2, problems: [] });
});

test("a shallow clone that is too short is explained, and one that is long enough will do", () => {
  const { box } = branched();
  box.commit("One", { "a.txt": "1\n" });
  box.commit("Two", { "a.txt": "2\n" });
  box.git("clone", "-q", "--depth=1", "--no-single-branch", `file://${box.root}`, "../shallow");
  const clone = box.at("../shallow");
  for (const args of [[], ["origin/main..HEAD"], ["HEAD~2..HEAD"], ["--all"]])
    expect(clone.why("verify", ...args)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/shallow clone.*fetch-depth: 0/s),
    });
  clone.git("fetch", "-q", "--deepen=2");
  expect(verified(clone, "origin/main..HEAD")).toMatchObject({ passed: true, commits: 2 });
  expect(shop().box.why("verify", "nope..HEAD").stderr).toContain("'nope' is not a commit");
});

test("the policy of the base holds for a branch that left it before the policy came", () => {
  const { box } = twoCommits();
  box.git("branch", "work");
  box.git("reset", "-q", "--hard", "HEAD^");
  box.commit("Guard", { ".why/config": "[why]\nreviewPath = src/\nredact = the names\nredact = (\n" });
  box.git("checkout", "-q", "work");
  for (const range of [[], ["main..work"]])
    expect(new Set(broken(box, ...range))).toEqual(new Set(["error secrets", "error review"]));
});

test("a revert stays one after a rename and a rebase, and may be reverted", () => {
  const { box, agent } = shopWithEdit({ ".why/config": "[why]\ntrailers = require\n" });
  box.commit("Round");
  box.git("checkout", "-qb", "work");
  agent.prompt("Sort the names in the description.").edit("src/cart.js", '.join(", ")', '.toSorted().join(", ")');
  box.commit("Sort");
  box.git("mv", "src/cart.js", "src/basket.js");
  box.commit("Rename");
  box.git("revert", "--no-edit", "HEAD^");
  box.git("checkout", "-q", "main");
  box.commit("Notes", { "notes.txt": "notes\n" });
  box.git("rebase", "-q", "main", "work");
  box.git("clone", "-q", `file://${box.root}`, "../clone");
  const clone = box.at("../clone");
  expect(verified(clone, "origin/main..")).toMatchObject({ problems: [], removed: [{ how: "revert" }] });
  clone.git("revert", "--no-edit", "HEAD");
  expect(verified(clone, "origin/main..")).toMatchObject({ problems: [], removed: [] });
});

test("no entry is asked for a change that capture does not record", () => {
  const { box } = shop();
  box.run("chmod", ["+x", "src/cart.js"]);
  box.commit(`Tidy\n\n${TRAILERS}`, {
    "logo.png": Buffer.from([0, 1, 2]),
    "api.go": "// Code generated by x. DO NOT EDIT.\npackage api\n",
    "src/config.js": "\n  export const pageSize = 20;\n",
  });
  expect(broken(box)).toEqual([]);
  box.commit(`Page\n\n${TRAILERS}`, { "logo.png": Buffer.from([0]), "src/config.js": "export const pageSize = 5;\n" });
  expect(verified(box).problems).toMatchObject([{ rule: "entries", path: "src/config.js" }]);
});

test("a branch may go on after a squash has given the base its entries", () => {
  const { box } = shopWithEdit();
  box.git("checkout", "-qb", "work");
  box.commit("Round");
  box.git("checkout", "-q", "main");
  box.git("merge", "-q", "--squash", "work");
  box.git("commit", "-qnm", "Round (#4)");
  box.git("checkout", "-q", "work");
  box.git("merge", "-q", "--no-edit", "main");
  expect(verified(box)).toMatchObject({ commits: 2, problems: [] });
});

test("a range holds no commit that its base has, and a merge answers for its own lines", () => {
  const { box } = shop();
  for (const name of ["a", "b"]) {
    box.git("checkout", "-qb", name, "main");
    box.commit(`Old\n\nAgent: ${name}`, { [`${name}.js`]: "1\n" });
  }
  box.git("checkout", "-q", "main");
  box.git("merge", "-q", "--no-ff", "--no-edit", "a", "b");
  box.git("checkout", "-qb", "work", "a");
  box.git("merge", "-q", "--no-commit", "b");
  box.commit(`Merge\n\n${TRAILERS.replace("hitl", "autonomous")}`, { "pay.js": "1\n" });
  expect(verified(box, "--review-path", "*.js")).toMatchObject({
    commits: 1,
    problems: [{ rule: "review", path: "pay.js" }],
  });
  expect(box.whyJson("report", "main..work").rows.filter(({ subject }) => subject === "Old")).toEqual([]);
});
