import { describe, expect, test } from "vitest";
import { addCommits, historyOf, lines, START } from "../support/history.ts";
import { Sandbox } from "../support/sandbox.ts";
import { expectValid } from "../support/schemas.ts";

const [ANN, BO] = ["Ann <ann@example.com>", "Bo <bo@example.com>"];
const day = (count) => START + count * 86_400;
const riskOf = (box, ...args) => expectValid("risk", box.whyJson("risk", ...args));

describe("risk", () => {
  function workshop() {
    return historyOf([
      {
        message: "Write the old engine",
        author: ANN,
        files: { "lib/old.js": lines(90, "old"), "lib/calm.js": lines(9, "calm") },
      },
      { message: "Keep a diary of stock", author: BO, files: { "stock.js": lines(9, "stock") } },
      {
        message: "Move the engine",
        author: BO,
        time: day(400),
        files: { "lib/old.js": null, "lib/engine.js": lines(90, "old") },
      },
      {
        message: "Indent the engine",
        author: BO,
        files: { "lib/engine.js": lines(90, "old").replaceAll("old", "  old") },
      },
      {
        message: "Bump the engine",
        author: "renovate[bot] <r@example.com>",
        files: { "lib/engine.js": lines(400, "new") },
      },
      ...Array.from({ length: 6 }, (_, at) => ({
        message: `Tune the pump to ${at}`,
        author: at % 2 ? BO : "B <bo@old.example>",
        files: {
          "lib/pump.js": lines(5, `pump${at}`),
          "package-lock.json": `${at}\n`,
          ".why/lib/pump.js.md": `${at}\n`,
        },
      })),
      { message: "Map the addresses", author: BO, files: { ".mailmap": "Bo <bo@example.com> <bo@old.example>\n" } },
    ]).box;
  }

  test("a file's owners follow renames and .mailmap, and leave out bots and formatting", () => {
    const box = workshop();
    expect(riskOf(box, "lib/engine.js")).toMatchObject({
      ...{ kind: "file", level: "low", changes: 1, busFactor: 1, ghost: true },
      owners: [{ name: "Ann", share: 1, left: true }],
    });
    expect(box.run("git", ["why", "risk", "pump.js"], { cwd: "lib" }).stdout).toBe(
      "lib/pump.js: high risk of needing a fix, as of 2026-02-14\n" +
        "  - 6 changes in the last 90 days, and 6 in all\n" +
        "  - its bus factor is 1: Bo made 100% of the changed lines\n\n" +
        "Owners (bus factor 1)\n  100%  Bo  last change here 2026-02-13\n",
    );
    // Its author has long left the file alone, but not the repository.
    expect(riskOf(box, "stock.js").ghost).toBe(false);
  });

  test("a folder and the repository have hotspots and ghost code, without generated files or records", () => {
    const box = workshop();
    const folder = riskOf(box, "lib");
    expect(folder).toMatchObject({ kind: "folder", level: "high", changes: 7, files: { all: 3, high: 1, ghost: 2 } });
    expect(folder.ghosts.map(({ path }) => path)).toEqual(["lib/engine.js", "lib/calm.js"]);
    expect(riskOf(box, "-n", "2").hotspots.map(({ path }) => path)).toEqual(["lib/pump.js", ".mailmap"]);
    expect(box.why("risk").stdout).toContain("Ghost code\n  lib/engine.js  100% by Ann, last commit 2025-01-02");
    expect(box.why("risk", "package-lock.json").stderr).toContain("generated");
    expect(box.why("risk", "lib/old.js")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("is not in HEAD"),
    });
    box.git("clone", "-q", "--depth=1", `file://${box.root}`, "../shallow");
    expect(box.at("../shallow").why("risk").stdout).toContain("this clone is shallow");
    expect(Sandbox.create().why("risk").stderr).toContain("there is no commit yet");
  });

  test("a change to .mailmap, or to a map kept elsewhere, shows at once", () => {
    const { box } = historyOf([{ message: "Add a shelf", author: ANN, files: { "a.js": "1\n" } }]);
    const owner = () => riskOf(box, "a.js").owners[0].name;
    expect(owner()).toBe("Ann");
    for (const [file, name] of [
      [".mailmap", "Anna"],
      [".mailmap", "Anne"],
      ["../map", "Nan"],
      ["../map", "Nana"],
    ]) {
      box.write(file, `${name} <ann@example.com>\n`);
      if (name === "Nan") box.git("config", "mailmap.file", box.path(file));
      expect(owner()).toBe(name);
    }
  });

  test("the bus factor counts people, and one full name is one person", () => {
    const authors = [
      "Ann Example <a@one.example>",
      "Ann Example <a@two.example>",
      BO,
      "Cy <cy@example.com>",
      "Cy <other@example.com>",
    ];
    const { box } = historyOf(
      authors.map((author, at) => ({
        message: `Add shelf ${at}`,
        author,
        files: { "a.js": lines(10 * at + 10, "x") },
      })),
    );
    expect(riskOf(box, "a.js")).toMatchObject({
      busFactor: 2,
      owners: [{ name: "Ann Example", share: 0.4 }, {}, {}, {}],
    });
  });
});

test("related counts companions through renames, and not in sweeps", () => {
  const touch = (at, ...paths) => ({
    message: `Change step ${at}`,
    files: Object.fromEntries(paths.map((path) => [path, lines(9, path.at(-4)) + at])),
  });
  const everything = Array.from({ length: 40 }, (_, at) => `all/${at}.js`);
  const { box } = historyOf([
    touch(1, "cart.js", "test/cart.js", "gone.js", "yarn.lock"),
    touch(2, "cart.js", "test/cart.js", "gone.js", "yarn.lock", "once.js"),
    touch(3, "cart.js", ...everything),
    touch(4, "cart.js", ...everything),
    { message: "Move the cart", files: { "cart.js": null, "src/cart.js": `${lines(9, "t")}4`, "gone.js": null } },
    touch(5, "src/cart.js", "test/cart.js"),
  ]);
  expect(expectValid("related", box.whyJson("related", "src/cart.js"))).toEqual({
    ...{ path: "src/cart.js", commits: 4, tooLarge: 2 },
    files: [{ path: "test/cart.js", together: 3, confidence: 0.75 }],
  });
  expect(box.why("related", "test").stdout).toBe("Of 3 commits to test:\n  100%  3 with  src/cart.js\n");
  expect(box.why("related", "once.js")).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringContaining("no file changed with"),
  });
});

test("catchup groups what came in by area, with reasons, old work that was merged since too", () => {
  const { box, hashes } = historyOf([{ message: "Lay the floor", files: { "floor.js": "1\n" } }]);
  box.git("checkout", "-qb", "side", "HEAD^");
  addCommits(box, [
    {
      message: "Index the orders\n\nReports took minutes. \x1b[2J\n\nMore.",
      author: ANN,
      files: { "db/orders.sql": "1\n" },
    },
  ]);
  box.git("checkout", "-q", "main");
  addCommits(box, [
    {
      message: "Darken buttons\n\nWhat: darken them\nWhy: contrast was too low",
      author: BO,
      time: day(20),
      files: { "ui/a.css": "1\n" },
    },
    { message: "fix", author: BO, files: { "ui/b.css": "1\n2\n", "db/x.sql": "1\n" } },
    { message: "Bump it", author: "dependabot[bot] <d@example.com>", files: { "ui/v": "1\n" } },
  ]);
  box.git("merge", "-q", "--no-edit", "side");
  const news = (...args) => expectValid("catchup", box.whyJson("catchup", ...args));
  expect(news()).toMatchObject({
    ...{ since: { commit: hashes[0] }, commits: 5, routine: 2 },
    areas: [
      {
        area: "ui",
        commits: [{ subject: "fix", reason: null }, { reason: { from: "trailer", text: "contrast was too low" } }],
      },
      { area: "db", commits: [{ author: "Ann", reason: { from: "message", text: "Reports took minutes." } }] },
    ],
  });
  expect(news("2025-01-10").areas).toEqual(news().areas);
  expect(news("HEAD^", "--path", "db")).toMatchObject({ commits: 1, areas: [{ area: "db" }] });
  expect(news("30", "years", "ago")).toMatchObject({ since: { commit: null }, commits: 7 });
  expect(box.why("catchup", "-n", "1").stdout).toMatch(
    /^5 commits since your last commit.*\n\nui, 2 commits\n.*fix\n {2}and 1 more/,
  );
  expect(box.why("catchup", "HEAD").stdout).toMatch(/^Nothing new since HEAD/);
  expect(box.why("catchup", "v9.9.9")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not a revision or a date"),
  });
  expect(box.why("catchup", "--path", "iu").stderr).toContain("no commit changes 'iu'");
  box.git("config", "user.email", "new@example.com");
  expect(box.why("catchup").stderr).toContain("no commit here is by new@example.com");
});
