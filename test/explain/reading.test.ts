import { describe, expect, test } from "vitest";
import { Sandbox } from "../support/sandbox.ts";
import { expectValid } from "../support/schemas.ts";
import { CART, entriesAt, shop, shopWithEdit, twoCommits } from "../support/shop.ts";

const ROUND = "Round the cart total to whole cents";
const SORT = "Sort the names in the description";

/** The title of each line's entry, by line number. */
function titles(box, ...args) {
  const { lines, entries } = box.whyJson("blame", ...args);
  const titled = lines
    .filter(({ entry }) => entry)
    .map(({ line, entry }) => [line, entries.find(({ id }) => id === entry).title]);
  return Object.fromEntries(titled);
}

const subjects = (box, ...args) => box.whyJson("log", ...args).commits.map(({ subject }) => subject);

describe("show", () => {
  test("a file, a line, a commit, a folder and an entry, from a subfolder", () => {
    const { box } = twoCommits();
    const shown = (target) => {
      const json = JSON.parse(box.run("git", ["why", "show", "--json", target], { cwd: "src" }).stdout);
      return expectValid("show", json).entries.map(({ title }) => title);
    };
    expect(shown("cart.js")).toEqual([SORT, ROUND]);
    expect(shown(".")).toEqual([SORT, ROUND]);
    expect(shown("cart.js:4")).toEqual([ROUND]);
    expect(shown("cart.js:1")).toEqual([]);
    expect(shown("HEAD")).toEqual([SORT]);
    expect(shown(entriesAt(box)[1].id.slice(0, 6))).toEqual([ROUND]);
    expect(box.git("why", "show", "src/cart.js:4")).toMatch(
      /Why: .*floating point prices.*\n[\s\S]*Prompt +> Round the cart/,
    );
  });

  test.for([
    [["show", "nowhere.js"], 1, "'nowhere.js' is not a file, a commit or an entry"],
    [["show", "src/cart.js:99"], 1, "has only 9 lines"],
    [["show", "../outside"], 1, "outside the repository"],
    [["blame"], 2, "missing required argument"],
    [["log", "--mode", "sideways"], 2, "Use hitl or autonomous"],
  ])("%j names what is wrong", ([args, status, words]) => {
    const done = shop().box.why(...args);
    expect(done).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(words) });
    expect(done.stderr).not.toMatch(/\n\s+at /);
  });

  test("every command copes outside a repository and in an empty one", () => {
    const box = Sandbox.create();
    for (const command of ["status", "log", "doctor", "capture", "backfill", "compact"]) {
      expect(box.run("git", ["why", command], { cwd: ".." })).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("not inside a git work tree"),
      });
      expect([command, box.why(command).status]).toEqual([command, command === "doctor" ? 1 : 0]);
    }
  });

  test("entries of the original format are read, and explain their commit's lines", () => {
    const { box } = shop();
    box.commit("Old", {
      "src/cart.js": CART.replace("return sum;", "return sum | 0;"),
      ".why/src/cart.js.md":
        '<!-- why:entry session="s1" date="2025-01-02T03:04:05Z" tool="claude-code" -->\n## 2025-01-02 — Truncate\n\n### Prompt\n> truncate it\n<!-- /why:entry -->\n',
    });
    expect(box.whyJson("show", "src/cart.js").entries).toMatchObject([
      { session: "s1", sections: { Prompt: "> truncate it" } },
    ]);
    expect(titles(box, "src/cart.js")).toEqual({ 4: "Truncate" });
  });

  test("damage is reported and costs only its entry; duplicates are dropped and the order restored", () => {
    const { box } = twoCommits();
    const [newer, older] = entriesAt(box).map(({ source }) => source);
    box.write(".why/src/cart.js.md", [older, newer.split("\n").slice(0, 3).join("\n"), newer, older, ""].join("\n"));
    const done = box.why("show", "--json", "src/cart.js");
    expect(JSON.parse(done.stdout).entries.map(({ title }) => title)).toEqual([SORT, ROUND]);
    expect(done.stderr).toMatch(/^git-why: \.why\/src\/cart\.js\.md:\d+: entry is never closed\n$/);
  });

  test("reading writes nothing under .git, and a closed pipe ends it quietly", () => {
    const { box } = twoCommits();
    const listing = () => box.run("sh", ["-c", "find .git -type f -exec cksum {} + | sort"]).stdout;
    const before = listing();
    for (const command of ["show src/cart.js", "blame src/cart.js", "log"]) {
      expect(box.run("sh", ["-c", `git why ${command} | true`])).toMatchObject({ status: 0, stderr: "" });
    }
    expect(listing()).toBe(before);
  });
});

describe("blame", () => {
  test("gives each line its entry, with -L and at a revision", () => {
    const { box } = twoCommits();
    expectValid("blame", box.whyJson("blame", "src/cart.js"));
    expect(titles(box, "src/cart.js")).toEqual({ 4: ROUND, 8: SORT });
    expect(titles(box, "-L", "7,9", "src/cart.js")).toEqual({ 8: SORT });
    expect(titles(box, "HEAD^", "--", "src/cart.js")).toEqual({ 4: ROUND });
    box.write("src/cart.js", `// Cart\n${box.read("src/cart.js")}`);
    expect(titles(box, "src/cart.js")).toEqual({ 5: ROUND, 9: SORT });
    expect(box.whyJson("blame", "src/cart.js").lines[0]).toMatchObject({ commit: null, entry: null });
  });

  test.for(["files", "fragments"])("after a squash merge and a fresh clone, in the %s layout", (layout) => {
    const { box, agent } = shopWithEdit();
    box.git("config", "why.layout", layout);
    box.git("checkout", "-qb", "topic");
    box.commit("Round");
    agent.prompt(`${SORT}.`).edit("src/cart.js", '.join(", ")', '.toSorted().join(", ")');
    box.commit("Sort");
    box.commit("By hand", { "src/cart.js": `// Prices are in euros.\n${box.read("src/cart.js")}` });
    box.git("checkout", "-q", "main");
    box.git("merge", "--squash", "topic");
    box.git("commit", "-qm", "Squashed");
    box.git("branch", "-qD", "topic");
    for (const [name, ...depth] of [["whole"], ["shallow", "--depth=1"]]) {
      box.git("clone", "-q", ...depth, `file://${box.root}`, `../${name}`);
      const clone = box.at(`../${name}`);
      expect(titles(clone, "src/cart.js")).toEqual({ 5: ROUND, 9: SORT });
      expect(clone.whyJson("log", "--agent", "claude-code").commits).toMatchObject([
        { subject: "Squashed", mode: "hitl" },
      ]);
    }
  });

  test.for([[[]], [["--no-verify"]]])("follows a rename committed with %j", ([flags]) => {
    const { box } = twoCommits();
    box.git("mv", "src/cart.js", "basket.js");
    box.git("commit", "-qm", "Rename", ...flags);
    expect(titles(box, "basket.js")).toEqual({ 4: ROUND, 8: SORT });
    expect(box.whyJson("show", "basket.js").entries).toHaveLength(2);
    expect(subjects(box, "--recorded", "--follow", "basket.js")).toEqual(["Sort", "Round"]);
  });

  test("a line that a person types again is theirs", () => {
    const { box } = twoCommits();
    const agents = box.read("src/cart.js");
    box.commit("Undo", { "src/cart.js": CART });
    box.commit("Redo", { "src/cart.js": `${agents}// End\n` });
    expect(titles(box, "src/cart.js")).toEqual({});
  });
});

describe("log", () => {
  test("takes git log's arguments and filters on real trailers only", () => {
    const { box } = twoCommits();
    box.commit("Notes\n\nMode: autonomous\nis only mentioned here.", { NOTES: "n\n" });
    box.commit("Foreign\n\nAgent: codex\nMode: auto", { NOTES: "m\n" });
    expectValid("log", box.whyJson("log"));
    expect(subjects(box, "--trailer=Mode: autonomous")).toEqual(["Foreign", "Sort"]);
    expect(subjects(box, "--trailer", "Mode: auto", "--trailer", "agent: claude-code")).toEqual(["Sort"]);
    expect(subjects(box, "--mode", "hitl")).toEqual(["Round"]);
    expect(subjects(box, "--agent", "claude-code", "-n", "1")).toEqual(["Sort"]);
    expect(subjects(box, "HEAD~3..HEAD~1")).toEqual(["Notes", "Sort"]);
    expect(subjects(box, "--since=30 minutes ago", "--reverse", "--", "src")).toEqual(["Round", "Sort"]);
    expect(box.git("why", "log").match(/^[* ](?= \w{8} )/gm)).toEqual([" ", " ", "*", "*", " "]);
    expect(box.git("why", "log", "--mode=autonomous", "--format=%s")).toBe("Foreign\nSort");
  });

  test.for([
    ["bash", 'eval "$(git why shell-init bash)"'],
    ["zsh", 'eval "$(git why shell-init zsh)"'],
    ["fish", "git why shell-init fish | source"],
  ])("the literal git log --trailer works in %s", ([shell, setUp], { skip }) => {
    const { box } = twoCommits();
    skip(box.run("sh", ["-c", `command -v ${shell}`]).status !== 0, `${shell} is not installed`);
    const script = [
      setUp,
      "git log --trailer='Mode: autonomous' --format=%s",
      "git -C src -c color.ui=never log --format=%s --trailer 'Mode: hitl' -- cart.js",
      "git log -1 --format='%s $HOME'",
      "git commit -q --allow-empty -m log --trailer 'Note: kept'",
      "git log -1 --format=%b",
    ];
    expect(box.run(shell, ["-c", script.join("\n")])).toMatchObject({
      stdout: "Sort\nRound\nSort $HOME\nNote: kept\n\n",
      stderr: "",
    });
  });

  test("fish and bash complete commands and options", ({ skip }) => {
    const { box } = shop();
    const bash =
      'eval "$(git why shell-init bash)"; __gitcomp() { echo "$1"; }; __git_find_on_cmdline() { echo blame; }; cur=-; _git_why';
    expect(box.run("bash", ["-c", bash]).stdout).toContain("--json");
    skip(box.run("sh", ["-c", "command -v fish"]).status !== 0, "fish is not installed");
    expect(box.run("fish", ["-c", "git why shell-init fish | source; complete -C 'git why bla'"]).stdout).toMatch(
      /^blame\t/m,
    );
  });
});

describe("trace", () => {
  test("gives a session's prompts in order, with what each produced and what still stands", () => {
    const { box, agent } = shopWithEdit();
    const first = box.commit("Round");
    agent
      .prompt("Page by fifty and name the currency.")
      .edit("src/config.js", "20;\n", '50;\nexport const currency = "EUR";\n');
    const second = box.commit("Fifty");
    box.commit("By hand", { "src/config.js": 'export const pageSize = 75;\nexport const currency = "EUR";\n' });
    const { turns } = expectValid("trace", box.whyJson("trace", agent.id.slice(0, 8)));
    expect(turns).toMatchObject([
      { prompt: `${ROUND}.`, files: [{ path: "src/cart.js", commit: first, written: 1, standing: [4] }] },
      {
        prompt: "Page by fifty and name the currency.",
        files: [{ path: "src/config.js", commit: second, written: 2, standing: [2] }],
      },
    ]);
    expect(box.whyJson("trace", turns[1].files[0].entry).turns).toEqual([turns[1]]);
    expect(box.git("why", "trace", agent.id)).toContain("1 of 2 still there: line 2");
    expect(box.why("trace", "nobody")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no session or entry 'nobody'"),
    });
  });
});

describe("after a rename without the hooks", () => {
  function renamed() {
    const { box, agent } = twoCommits();
    box.git("mv", "src/cart.js", "src/basket.js");
    box.git("commit", "-qnm", "Rename");
    return { box, agent };
  }

  test.for([["--follow"], []])("log lists what git does, in git's format too: %s", (flags) => {
    const { box } = renamed();
    const args = [...flags, "--format=%H", "--", "src/basket.js"];
    expect(box.git("why", "log", ...args)).toBe(box.git("log", ...args));
  });

  test("trace finds the lines that still stand", () => {
    const { box, agent } = renamed();
    expect(box.whyJson("trace", agent.id).turns[0].files).toMatchObject([{ standing: [4] }]);
  });
});

test.for([
  ["log", "--bogus"],
  ["blame", "-L", "x", "src/cart.js"],
])("an option that git rejects is bad usage: %s", (args) => {
  expect(twoCommits().box.why(...args).status).toBe(2);
});
