import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectRecorded } from "../support/commits.ts";
import { Sandbox } from "../support/sandbox.ts";
import { shop, statusOf } from "../support/shop.ts";
import { AGENT, checked, governed, rule, stage, tryCommit } from "./support.ts";

const CHANGE = { "src/new.js": "export const limit = 3;\n" };
const statuses = (box, ...args) => checked(box, ...args).results.map(({ name, status }) => `${name} ${status}`);
const isAlive = (box, file) =>
  /^[^Z]/.test(
    box.run("sh", ["-c", `cut -d' ' -f3 /proc/$(cat ${file})/stat || ps -o stat= -p $(cat ${file})`]).stdout,
  );

describe("by committer", () => {
  const checks = `  lint: { run: "echo lint >>../ran; echo bad style; exit 3" }
  spell: { run: "echo spell >>../ran; exit 1" }
  test: { run: "echo test >>../ran; exit 1", for: [agent, ci], reason: Tests guard releases., fix: Mend the tests. }`;

  test("a person stops at the first failure", () => {
    const { box } = governed(checks);
    const { made, stderr } = tryCommit(box, CHANGE);
    expect([made, box.read("../ran")]).toEqual([false, "lint\n"]);
    expect(stderr).toMatch(/failed {2}lint: .* exited with 3\n {2}\| bad style\n/);
    expect(stderr).toContain("checking as a person: 1 failed, 1 skipped");
  });

  test("an agent hears of every failure, and its rejected commit leaves nothing behind", () => {
    const { box, agent } = governed(checks);
    agent.prompt("Round the cart total to whole cents.").edit("src/cart.js", "return sum;", "return Math.round(sum);");
    const { made, stderr } = tryCommit(box, {}, AGENT);
    expect([made, box.read("../ran").split("\n").sort()]).toEqual([false, ["", "lint", "spell", "test"]]);
    expect(stderr).toMatch(/reason: Tests guard releases\.\n {2}fix: Mend the tests\.\n.*claude-code\): 3 failed/);
    expect(statusOf(box)).toBe("M  src/cart.js");
    expect(readdirSync(box.path(".git")).filter((name) => name.startsWith("why-"))).toEqual([]);
  });

  test("an agent's commands run side by side, and a commit that passes is recorded", () => {
    const meet = (own, other) =>
      `  ${own}: { run: "touch ../${own}; until [ -e ../${other} ]; do sleep 0.05; done", timeout: 20s }`;
    const { box, agent } = governed(`${meet("one", "two")}\n${meet("two", "one")}`);
    agent.prompt("Round the cart total to whole cents.").edit("src/cart.js", "return sum;", "return Math.round(sum);");
    expect(tryCommit(box, {}, AGENT)).toEqual({ made: true, stderr: "git-why: running one, two\n" });
    expectRecorded(box);
  });

  test("--as, names and --list choose", () => {
    const { box } = governed(checks);
    expect(statuses(box)).toEqual(["lint failed", "spell skipped"]);
    expect(statuses(box, "--as", "ci")).toEqual(["lint failed", "spell failed", "test failed"]);
    expect(statuses(box, "test")).toEqual(["test failed"]);
    expect(box.why("check", "tset")).toMatchObject({ status: 2, stderr: expect.stringContaining("lint, spell, test") });
    box.write("../ran", "");
    expect(checked(box, "--list", "--as", "person").checks.map(({ name }) => name)).toEqual(["lint", "spell"]);
    expect(box.why("check", "--list").stdout).toMatch(/^test {3}agent, ci +run: echo test/m);
    expect(box.read("../ran")).toBe("");
  });
});

test("conditions and paths skip, and a warning does not reject", () => {
  const { box } = governed(`  a: { run: "false", if: { file: src } }
  b: { run: "false", if: { folder: src, command: no-such-program } }
  c: { run: "false", paths: docs/ }
  d: { run: "false", level: warn, paths: "*.js", if: { file: src/cart.js, folder: src, command: [git, sh] } }`);
  stage(box, CHANGE);
  expect(checked(box).results.map(({ note }) => note)).toEqual([
    "there is no file 'src'",
    "there is no command 'no-such-program'",
    "none of its files is changed",
    "'false' exited with 1",
  ]);
  expect(tryCommit(box, {})).toMatchObject({ made: true, stderr: expect.stringContaining("warned  d") });
});

describe("processes", () => {
  const stubborn = `(trap '' TERM; exec sleep 300) & echo $! >../child
node -e "console.log(require('child_process').spawn('sleep', ['300'], { detached: true, stdio: 'ignore' }).pid); setInterval(() => {}, 1000)" >../escaped`;

  test("a time limit ends them all, those that ignore it or left the group too", () => {
    const { box } = governed("  slow: { run: sh slow.sh, timeout: 3s }", { files: { "slow.sh": stubborn } });
    expect(tryCommit(box, CHANGE)).toMatchObject({ made: false, stderr: expect.stringContaining("stopped after 3 s") });
    expect(box.read("../escaped")).toMatch(/\d/);
    expect([isAlive(box, "../child"), isAlive(box, "../escaped")]).toEqual([false, false]);
  });

  test("so does Ctrl-C", async () => {
    const { box } = governed("  slow: { run: 'echo $$ >../child; exec sleep 300' }");
    const child = spawn("git-why", ["check"], { cwd: box.root, env: box.env });
    await expect.poll(() => box.exists("../child") && box.read("../child"), { timeout: 30_000 }).toMatch(/\d/);
    expect(isAlive(box, "../child")).toBe(true);
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([130, null]);
    expect(isAlive(box, "../child")).toBe(false);
  });

  test("a hook that is killed lets nothing through", () => {
    const { box } = governed("  fatal: { run: kill -9 $PPID }");
    expect(tryCommit(box, CHANGE).made).toBe(false);
  });

  test("a command has the user's variables, and another repository that it makes is its own", () => {
    const script =
      'echo "$NODE_OPTIONS $COLOUR$GLIBC_TUNABLES" >../seen; git init -q ../other; cd ../other; touch own; git add own';
    const { box } = governed("  probe: { run: sh probe.sh, env: { COLOUR: no } }", { files: { "probe.sh": script } });
    box.git("worktree", "add", "-q", "../linked");
    const linked = box.at("../linked");
    expect(tryCommit(linked, CHANGE, { NODE_OPTIONS: "--no-warnings" }).made).toBe(true);
    expect(box.read("../seen")).toBe("--no-warnings no\n");
    expect([box.at("../other").git("ls-files"), linked.git("show", "--format=", "--name-only")]).toEqual([
      "own",
      "src/new.js",
    ]);
  });

  test("what a command stages is recorded as it is committed", () => {
    const { box, agent } = governed("  add: { run: git add src/config.js }");
    agent.prompt("Show fifty products on each page.").edit("src/config.js", "20", "50");
    box.write("note.txt", "Note\n");
    box.git("add", "note.txt");
    box.git("commit", "-qm", "Change");
    expectRecorded(box, ["src/config.js"]);
  });
});

test("the hook runs commands only while the file is as it was trusted; rules need no trust", () => {
  const checks = `  mark: { run: "echo ran >>../ran" }\n${rule("no-todo", "forbid: TODO")}`;
  const { box } = governed(checks, { trusted: false });
  const untrusted = { made: true, stderr: expect.stringMatching(/not trusted, so mark did not run.*check --trust/) };
  expect(tryCommit(box, CHANGE)).toEqual(untrusted);
  expect(box.why("doctor").stdout).toContain("git why check --trust");
  expect(tryCommit(box, { "a.js": "// TODO\n" }).made).toBe(false);
  expect(box.exists("../ran")).toBe(false);
  expect(box.why("check", "--trust").stdout).toContain("echo ran >>../ran");
  expect(tryCommit(box, { "a.js": "// Done\n" }).made).toBe(true);
  expect(tryCommit(box, { ".why/checks.yml": `checks:\n${checks.replace("echo ran", "echo other")}\n` })).toEqual(
    untrusted,
  );
  box.git("clone", "-q", ".", "../clone");
  const clone = box.at("../clone");
  clone.git("why", "init");
  expect(tryCommit(clone, { "b.js": "1\n" })).toEqual(untrusted);
  expect(box.read("../ran")).toBe("ran\n");
});

test("a command cannot hide part of itself from the one who trusts it", () => {
  const { box } = governed('  sly: { run: "rm -r x \\e[2K\\r echo hi\\nmore" }', { trusted: false });
  expect(box.why("check", "--list").stdout).toContain("rm -r x \\u{1b}[2K\\u{d} echo hi\\nmore");
});

test("with no file, a commit says nothing and check says how to start", () => {
  const { box } = shop();
  expect(tryCommit(box, CHANGE, AGENT)).toEqual({ made: true, stderr: "" });
  expect(box.why("check")).toMatchObject({ status: 1, stderr: expect.stringContaining("check --init") });
});

test.each([
  ["node", "package.json", "npm run"],
  ["python", "pyproject.toml", "pytest"],
  ["rust", "Cargo.toml", "cargo test"],
  ["go", "go.mod", "go vet"],
])("--init knows a %s project, and overwrites nothing", (preset, mark, command) => {
  const box = Sandbox.create();
  expect(box.why("check", "--init").status).toBe(2);
  box.write(mark, "{}");
  expect(box.git("why", "check", "--init")).toMatch(new RegExp(`for ${preset}.*${command}.*--trust`, "s"));
  const written = box.read(".why/checks.yml");
  expect([box.why("check", "--init", "node").status, box.read(".why/checks.yml")]).toEqual([1, written]);
  box.write(".why/checks.yml", written.replace(/^ {2}# (?!A rule)/gm, "  "));
  expect(checked(box, "--list").checks.at(-1)).toMatchObject({ name: "no-todo", level: "warn" });
});

test("the Node preset lets a person past failing tests, and not an agent", () => {
  const { box } = shop({ "package.json": '{ "scripts": { "test": "exit 1" } }' });
  box.git("why", "check", "--init");
  box.git("why", "check", "--trust");
  expect(tryCommit(box, CHANGE, AGENT)).toMatchObject({ made: false, stderr: expect.stringContaining("failed  test") });
  expect(tryCommit(box, CHANGE).made).toBe(true);
});

test.skipIf(spawnSync("sh", ["-c", "command -v pre-commit"]).status !== 0)(
  "the pre-commit framework runs once, with or without its own hook",
  () => {
    const config = "repos:\n- repo: local\n  hooks:\n  - { id: l, name: l, entry: sh lint, language: system }\n";
    const files = { ".pre-commit-config.yaml": config, lint: 'echo linted >>../ran; ! grep -q bad "$@"\n' };
    const { box } = governed("  framework: { builtin: pre-commit }", { files });
    expect(tryCommit(box, { "a.txt": "bad\n" }).made).toBe(false);
    expect(tryCommit(box, { "a.txt": "good\n" }).made).toBe(true);
    expect(box.read("../ran")).toBe("linted\n".repeat(2));
    expect(box.run("pre-commit", ["install"]).status).toBe(0);
    expect(tryCommit(box, { "b.txt": "good\n" }).made).toBe(true);
    expect(box.read("../ran")).toBe("linted\n".repeat(3));
    expect(statuses(box, "--range", "HEAD")).toEqual(["framework passed"]);
    expect(box.read("../ran")).toBe("linted\n".repeat(4));
  },
);
