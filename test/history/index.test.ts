import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { addCommits, found, historyOf, lines, searched } from "../support/history.ts";
import { projectRoot, Sandbox } from "../support/sandbox.ts";
import { expectValid } from "../support/schemas.ts";

const INDEX = ".git/why/index";
const lantern = { message: "Mend the lantern", files: { "a.js": "wick()\n" } };
const segmentsOf = (box) => readdirSync(box.path(INDEX)).filter((name) => name.endsWith(".segment"));
const start = (box, ...args) =>
  spawn("node", [`${projectRoot}/bin/git-why`, ...args], { cwd: box.root, env: box.env, stdio: "ignore" });
const many = (count) => Array.from({ length: count }, (_, at) => ({ message: `Move crate${at} along` }));

describe("follows the history", () => {
  test("through new commits, which are merged into few files", () => {
    const { box } = historyOf([]);
    const hashes = Array.from({ length: 12 }, (_, at) => {
      const hash = box.commit(`Stack crate${at} high`, { [`f${at}.js`]: lines(3, `pallet${at}`) });
      box.git("why", "index");
      return hash;
    });
    expect(segmentsOf(box).length).toBeLessThan(4);
    const grown = searched(box, "stack pallet3", "-n", "20");
    expect(grown.results.map(({ commit }) => commit).sort()).toEqual(hashes.toSorted());
    expect(found(box, "stack", "--path", "f7.js")).toEqual([hashes[7]]);
    box.git("why", "index", "--rebuild");
    expect(searched(box, "stack pallet3", "-n", "20")).toEqual(grown);
  });

  test("through branch switches, amends and pruning, and across worktrees", () => {
    const { box, hashes } = historyOf([lantern]);
    box.git("worktree", "add", "-q", "-b", "side", "../side", "HEAD^");
    const side = box.at("../side");
    const other = side.commit("Paint the lantern");
    expect(found(box, "lantern")).toEqual(hashes);
    expect(found(side, "lantern")).toEqual([other]);
    expect(box.exists(".git/worktrees/side/why")).toBe(false);
    side.git("commit", "-q", "--amend", "--allow-empty", "-m", "Gild the lantern");
    box.git("reflog", "expire", "--expire=now", "--all");
    box.git("gc", "-q", "--prune=now");
    expect(found(side, "lantern")).toEqual([side.git("rev-parse", "HEAD")]);
    box.git("merge", "-q", "--no-edit", "side");
    expect(found(box, "lantern")).toHaveLength(2);
  });

  test("when a shallow clone is deepened", () => {
    const { box, hashes } = historyOf([lantern, { message: "Sweep the porch", files: { "b.js": "broom()\n" } }]);
    box.git("clone", "-q", "--depth=1", `file://${box.root}`, "../shallow");
    const clone = box.at("../shallow");
    expect(found(clone, "wick")).toEqual([hashes[1]]);
    clone.git("fetch", "-q", "--unshallow");
    expect(found(clone, "wick")).toEqual([hashes[0]]);
  });

  test("in a partial clone, without fetching", () => {
    const { box, hashes } = historyOf([lantern, { message: "Trim it", files: { "a.js": "snip()\n" } }]);
    box.git("config", "uploadpack.allowFilter", "true");
    box.git("clone", "-q", "--filter=blob:none", `file://${box.root}`, "../partial");
    const clone = box.at("../partial");
    clone.git("remote", "set-url", "origin", box.path("../gone"));
    expect(found(clone, "lantern", "--path", "a.js")).toEqual([hashes[0]]);
  });

  test("whatever the names, the messages, the hash function and the user's settings", () => {
    const box = Sandbox.create();
    rmSync(box.path(".git"), { recursive: true });
    box.git("init", "-q", "--object-format=sha256");
    const names = ["a b/c d.js", 'q"uote.js', "tab\there.js", "naïve.js", "x b/y.js"];
    const hashes = addCommits(box, [
      { message: "" },
      ...names.map((name, at) => ({
        message: `Odd\n\ndiff --git a/x b/x\n:100644 fake`,
        files: { [name]: `-- marker${at}\n++ b\n` },
      })),
    ]);
    const settings = {
      "diff.noprefix": "true",
      "color.ui": "always",
      "log.showRoot": "false",
      "diff.renames": "copies",
    };
    for (const [key, value] of Object.entries(settings)) box.git("config", key, value);
    for (const [at, name] of names.entries())
      expect(found(box, `marker${at}`, "--path", name), name).toEqual([hashes[at + 1]]);
  });
});

describe("is only a cache", () => {
  test("that is rebuilt when damaged or outdated", () => {
    const { box, hashes } = historyOf([lantern]);
    const rewrite = (name, change) =>
      writeFileSync(box.path(`${INDEX}/${name}`), change(readFileSync(box.path(`${INDEX}/${name}`))));
    const faults = [
      () => rewrite("manifest", () => "{"),
      () =>
        rewrite("manifest", (bytes) => {
          const json = JSON.stringify({ ...JSON.parse(bytes.toString().split("\n")[1]), version: 0, views: "other" });
          return `${crc32(json)}\n${json}\n`;
        }),
      () => rewrite(segmentsOf(box)[0], (bytes) => bytes.subarray(0, 99)),
      () =>
        rewrite(segmentsOf(box)[0], (bytes) => Buffer.from(bytes.toString("latin1").replace("Mend", "Bend"), "latin1")),
      () => rmSync(box.path(`${INDEX}/${segmentsOf(box)[0]}`)),
      () => rmSync(box.path(".git/why"), { recursive: true }),
      () => box.write(".git/why/index.lock", "not a lock"),
    ];
    box.git("why", "index");
    for (const fault of faults) {
      fault();
      const { status, stdout, stderr } = box.why("search", "--json", "lantern");
      expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
      expect(JSON.parse(stdout).results).toMatchObject([{ commit: hashes[0], subject: "Mend the lantern" }]);
    }
  });

  test("that stays in memory where it cannot be saved", () => {
    const { box, hashes } = historyOf([lantern]);
    box.write(".git/why", "a file in the folder's place");
    const { stdout, stderr } = box.why("search", "lantern");
    expect(stdout).toContain(hashes[0].slice(0, 8));
    expect(stderr).toContain("the index cannot be saved");
  });

  test("that goes on after a kill, and is built once by two at a time", async () => {
    const { box, hashes } = historyOf(many(32_000));
    const first = start(box, "index");
    await vi.waitUntil(() => box.exists(`${INDEX}/manifest`), { timeout: 60_000, interval: 5 });
    first.kill("SIGKILL");
    expect(await once(first, "close")).toEqual([null, "SIGKILL"]);
    const [kept] = segmentsOf(box).sort();
    const ends = await Promise.all(
      [start(box, "index"), start(box, "search", "crate5")].map((it) => once(it, "close")),
    );
    expect(ends.map(([code]) => code)).toEqual([0, 0]);
    expect(segmentsOf(box)).toContain(kept);
    const { segments } = JSON.parse(box.read(`${INDEX}/manifest`).split("\n")[1]);
    expect(segments.reduce((sum, { commits }) => sum + commits, 0)).toBe(32_001);
    for (const at of [0, 15_000, 31_999]) expect(found(box, `crate${at}`)).toEqual([hashes[at]]);
  }, 120_000);
});

test("index shows progress and status shows the index; GIT_WHY_TRACE writes spans", () => {
  const { box } = historyOf(many(3));
  expect(box.why("status").stdout).toContain("Index        none yet");
  expect(box.why("index", "--progress")).toMatchObject({
    stdout: "The index holds 4 commits and 0 entries: 3 normal, 1 initial.\n",
    stderr: expect.stringMatching(/Indexing commits \[#+-+\] 1\/4/),
  });
  expectValid("index", box.whyJson("index"));
  box.commit("More");
  expect(expectValid("status", box.whyJson("status")).history.index).toMatchObject({ commits: 4, current: false });
  const { stderr } = box.run("git", ["why", "search", "crate1"], { env: { GIT_WHY_TRACE: "1" } });
  const spans = stderr
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(spans.map(({ span }) => span)).toEqual(expect.arrayContaining(["index.update", "search.rank"]));
  expect(spans.every(({ startMs, durationMs }) => startMs > 0 && durationMs >= 0)).toBe(true);
});
