import { describe, expect, test } from "vitest";
import { Claude } from "../support/claude.ts";
import { addCommits, found, historyOf, lines, START, searched } from "../support/history.ts";
import { Sandbox } from "../support/sandbox.ts";
import { entriesAt, shop, shopWithEdit, twoCommits } from "../support/shop.ts";

describe("words", () => {
  const steps = [
    {
      message: "Retry the token refresh\n\nLogins failed whenever the identity provider was slow.",
      files: { "a.js": "1\n" },
    },
    { message: "fix", files: { "net/pool.js": "const maxIdleSockets = 4;\nlet HTTPServer;\n" } },
    { message: "Refresh the list of every token", files: { "b.js": "2\n" } },
    { message: "修复登录超时的问题", files: { "c.js": "3\n" } },
    { message: "ログインのタイムアウトを直す", files: { "d.js": "4\n" } },
    { message: "Greet in the café", files: { "billing/invoice_printer.py": "5\n" } },
    {
      message:
        "Cap it\n\nConstraint: the gateway allows nine bursts\nLore-id: 3fa9c01d\nAcked-by: Quentin <q@example.com>",
    },
  ];

  test("are found in any form, in messages, trailers, paths and diffs", () => {
    const { box, hashes } = historyOf(steps);
    const expected = {
      "failing login": 0,
      "idle socket": 1,
      max_idle_sockets: 1,
      "http server": 1,
      登录: 3,
      题: 3,
      タイムアウト: 4,
      CAFE: 5,
      invoicePrinter: 5,
      "gateway burst": 6,
      "3fa9c01d": 6,
    };
    for (const [query, at] of Object.entries(expected)) expect(found(box, query), query).toEqual([hashes[at]]);
    expect(found(box, "quentin")).toEqual([]);
    expect(searched(box, "sockets").results[0].excerpt).toEqual({
      from: "diff",
      text: "sockets",
      highlights: [[0, 7]],
    });
    expect(searched(box, "登录超时").results[0].excerpt.highlights).toEqual([[2, 6]]);
  });

  test("a typo is mended, and that is said", () => {
    const { box, hashes } = historyOf(steps);
    expect(searched(box, "identiyt")).toMatchObject({
      results: [{ commit: hashes[0] }],
      corrections: [{ typed: "identiyt", meant: "identity" }],
    });
    expect(box.why("search", "provder").stderr).toContain("searched for 'provider' in place of 'provder'");
    expect(box.why("search", "xylophone")).toMatchObject({
      status: 0,
      stdout: "",
      stderr: "git-why: nothing matches\n",
    });
  });

  test("a phrase must stand as it is, unless nothing has it", () => {
    const { box, hashes } = historyOf(steps);
    expect(found(box, "token refresh")).toHaveLength(2);
    expect(found(box, '"token refreshes"')).toEqual([hashes[0]]);
    expect(found(box, '"of every token" refresh')).toEqual([hashes[2]]);
    expect(searched(box, '"slow token"')).toMatchObject({
      results: { length: 2 },
      warnings: [expect.stringContaining("phrase")],
    });
  });

  test("results show the commit and a highlighted excerpt, with the history's own escapes made harmless", () => {
    const { box, hashes } = historyOf([{ ...steps[0], message: `${steps[0].message} \x1b[2J\x1b]0;title\x07Done.` }]);
    expect(box.why("search", "slow", "provider").stdout).toBe(
      `${hashes[0].slice(0, 8)} 2025-01-02 Test  Retry the token refresh\n` +
        "    Logins failed whenever the identity provider was slow. Done.\n\nRanked by keywords.\n",
    );
    expect(box.why("search", "--color=always", "slow").stdout).toContain("was \x1b[1;31mslow\x1b[m.");
  });

  test("the best of very many matches comes first, and -n reaches all of them", () => {
    const filler = Array.from({ length: 700 }, (_, at) => ({
      message: `Step ${at}\n\nThe widget and much else of note.`,
    }));
    const { box, hashes } = historyOf([{ message: "Polish the widget" }, ...filler]);
    expect(found(box, "widget", "-n", "2")).toEqual([hashes[0], hashes.at(-1)]);
    expect(new Set(found(box, "widget", "-n", "9999")).size).toBe(701);
  });

  test("bad input is named", () => {
    const { box } = historyOf([]);
    expect(box.why("search", "why", "the")).toMatchObject({ status: 2, stderr: expect.stringContaining("no word") });
    expect(box.why("search", "shop", "--path", "scr").stderr).toContain("no commit changes 'scr'");
    expect(box.why("search", "-n", "0", "shop").status).toBe(2);
    expect(box.why("search", "--since", "soonish", "shop").stderr).toContain("'soonish' is not a date");
    expect(box.why("search", "--repo", "../nowhere", "shop").stderr).toContain("--repo ../nowhere: no such folder");
    expect(box.why("search", "--repo", "../home", "shop").stderr).toContain(
      "--repo ../home: not inside a git work tree",
    );
    expect(found(Sandbox.create(), "anything", "else")).toEqual([]);
  });
});

describe("entries", () => {
  test("a turn that touched many files appears once, with its entry", () => {
    const { box, agent } = shopWithEdit();
    agent.edit("src/config.js", "20", "50");
    const commit = box.commit("wip");
    const { results } = searched(box, "floating point drift");
    expect(results).toMatchObject([{ commit, entry: { of: 2 }, excerpt: { from: "entry" } }]);
    expect(entriesAt(box).map(({ id }) => id)).toContain(results[0].entry.id);
    expect(searched(box, "cents", "--path", "src/config.js").results[0].entry).toMatchObject({
      path: "src/config.js",
      of: 1,
    });
  });

  test("a forgotten one is not shown, and a moved one is not new", () => {
    const { box } = shopWithEdit({ ".why/config": "[why]\ntrailers = off\n" });
    const commit = box.commit("wip");
    box.git("mv", "src/cart.js", "src/basket.js");
    box.commit("Move");
    expect(found(box, "floating")).toEqual([commit]);
    box.git("why", "forget", entriesAt(box)[0].id);
    expect(found(box, "floating")).toEqual([]);
  });

  test("a backfilled one leads to the commit that it explains, also after a rebase", () => {
    const { box, agent } = shop();
    agent.prompt("Round the cart total to whole cents.").edit("src/cart.js", "return sum;", "return Math.round(sum);");
    box.git("-c", "core.hooksPath=/dev/null", "commit", "-qam", "wip");
    const sameSecond = `--date=${box.git("log", "-1", "--format=%aI")}`;
    box.git("-c", "core.hooksPath=/dev/null", "commit", "-q", "--allow-empty", sameSecond, "-m", "Another");
    box.git("why", "backfill");
    box.git("add", "-A");
    box.git("commit", "-q", sameSecond, "-m", "Explain");
    expect(found(box, "cents", "--agent", "claude-code")).toEqual([box.git("rev-parse", "HEAD~2")]);
    box.run("git", ["rebase", "-qf", "HEAD~3"], { env: { GIT_COMMITTER_NAME: "Other" } });
    expect(found(box, "cents")).toEqual([box.git("rev-parse", "HEAD~2")]);
  });
});

describe("filters", () => {
  test("path, through renames and from a subfolder; author, through .mailmap; dates", () => {
    const text = lines(9, "gauge");
    const { box, hashes } = historyOf([
      { message: "Tune one", files: { "old/gauge.js": text }, author: "Al <al@old.example>" },
      { message: "Tune two", files: { "old/gauge.js": null, "new/gauge.js": text } },
      {
        message: "Tune three",
        files: { "newer/x.js": "1\n", ".mailmap": "Alma <alma@example.com> <al@old.example>\n" },
      },
    ]);
    const only = (...args) =>
      found(box, "tune", ...args)
        .map((hash) => hashes.indexOf(hash))
        .sort();
    expect(only("--path", "new")).toEqual([0, 1]);
    expect(only("--path", "old", "--path", "newer/")).toEqual([0, 2]);
    expect(box.run("git", ["why", "search", "tune", "--path", "."], { cwd: "newer" }).stdout).toMatch(
      /^\w+ \S+ Test {2}Tune three\n\nRanked/,
    );
    expect(searched(box, "tune", "--author", "ALMA").results).toMatchObject([{ commit: hashes[0], author: "Alma" }]);
    expect(only("--since", "2025-01-03")).toEqual([1, 2]);
    expect(only("--since", "2025-01-03", "--until", "2025-01-03")).toEqual([1]);
    for (const day of ["2025/1/3", "Jan 3, 2025", "3 January 2025"])
      expect(only("--since", day, "--until", day), day).toEqual([1]);
    expect(box.why("search", "tune", "--since", "2025").status).toBe(2);
    expect(only("--until", "1 hour ago", "--author", "test@")).toEqual([1, 2]);
  });

  test("agent and mode, from trailers or entries", () => {
    const { box } = twoCommits();
    const [sort, round] = box.git("rev-list", "-2", "HEAD").split("\n");
    const other = box.commit("Trim the cart\n\nAgent: codex\nMode: auto");
    expect(found(box, "cart", "--mode", "hitl")).toEqual([round]);
    expect(found(box, "cart", "--mode", "autonomous").sort()).toEqual([sort, other].sort());
    expect(found(box, "cart", "--agent", "Codex")).toEqual([other]);
    box.git("config", "why.trailers", "off");
    new Claude(box, { start: Date.now() - 9000 }).prompt("Page by fifty products.").edit("src/config.js", "20", "50");
    expect([box.commit("Fifty")]).toEqual(found(box, "fifty", "--agent", "claude-code", "--mode", "hitl"));
  });

  test("--repo searches several together, and a commit that two share appears once", () => {
    const one = historyOf([{ message: "Mend the lantern" }]);
    const two = historyOf([{ message: "Sell things\n\nA lantern, a rope, a tent and a stove among them." }]);
    one.box.git("clone", "-q", ".", "../copy");
    const { results } = searched(one.box, "lantern", "--repo", two.box.root, "--repo", ".", "--repo", "../copy");
    expect(results.map(({ commit, repo }) => [commit, repo])).toEqual([
      [one.hashes[0], one.box.root],
      [two.hashes[0], two.box.root],
    ]);
  });
});

describe("categories", () => {
  test("each commit gets one; runs of micro commits appear once, and a mega commit by its module", () => {
    const at = (minutes) => START + 10 * 86_400 + minutes * 60;
    const { box } = historyOf([
      { message: "Add the kettle timer", files: { "k.js": "if (a) {b()}\nc()\n" } },
      { message: "Bump kettle", files: { "v.txt": "2\n" }, author: "renovate[bot] <r@example.com>" },
      { message: 'Revert "Bump kettle"', files: { "v.txt": null } },
      { message: "Indent the kettle", files: { "k.js": "if (a) {\n  b()\n}\nc()\n" } },
      { message: "Call the kettle first", files: { "k.js": "c()\nif (a) {\n  b()\n}\n" } },
      {
        message: "Kettle everywhere",
        files: { "app/ui/a.js": lines(300, "spout"), "app/db/b.js": lines(300, "ledger") },
      },
      { message: "wip", files: { "m.js": "teapot(1)\n" }, time: at(0) },
      { message: "fix typo", files: { "m.js": "teapot(2)\n" }, time: at(50) },
      { message: "oops", files: { "m.js": "teapot(3)\n" }, time: at(100) },
      { message: "wip", files: { "m.js": "teapot(4)\n" }, time: at(110), author: "Bo <bo@example.com>" },
    ]);
    box.git("checkout", "-qb", "side", "HEAD^");
    addCommits(box, [{ message: "Lock the kettle versions", files: { "package-lock.json": lines(900, "sha") } }]);
    box.git("merge", "-q", "--no-ff", "-m", "Merge kettle", "main");
    const results = searched(box, "kettle", "-n", "20").results;
    expect(Object.fromEntries(results.map(({ subject, category }) => [subject, category]))).toEqual({
      "Add the kettle timer": "normal",
      "Bump kettle": "bot",
      'Revert "Bump kettle"': "revert",
      "Indent the kettle": "formatting",
      "Call the kettle first": "normal",
      "Kettle everywhere": "mega",
      "Lock the kettle versions": "normal",
      "Merge kettle": "merge",
    });
    expect(
      searched(box, "teapot")
        .results.map(({ cluster }) => cluster.length)
        .sort(),
    ).toEqual([0, 2]);
    expect(searched(box, "ledger").results).toMatchObject([{ part: "app/db" }]);
    expect(box.whyJson("index").index).toMatchObject({
      commits: 13,
      clusters: 1,
      parts: 2,
      categories: { initial: 1, micro: 4 },
    });
  });
});
