import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { projectRoot, type Sandbox } from "../support/sandbox.ts";
import { commitRecorded, commitUnrecorded, expectRecorded, snapshot, stageAgentWork, started } from "./support.ts";

const tools = join(projectRoot, "node_modules/.bin");
const lefthook = join(projectRoot, `node_modules/lefthook-${process.platform}-${process.arch}/bin/lefthook`);
const hasFramework = spawnSync("sh", ["-c", "command -v pre-commit"]).status === 0;
if (!hasFramework) process.stderr.write("Skipping the pre-commit framework's tests: 'pre-commit' is not installed.\n");

/** Stands for a Markdown linter that dislikes records, and rejects everything while ../reject exists. */
const LINTER = `#!/bin/sh
echo linted >>../linted
! git diff --cached --name-only | grep '[.]md$' && [ ! -e ../reject ]
`;

function project(files: Record<string, string>) {
  const box = started();
  box.write("lint", LINTER, 0o755);
  box.commit("Add tools", files);
  return withTools(box);
}

function withTools(box: Sandbox) {
  box.env.PATH += delimiter + tools;
  return box;
}

function succeed(box: Sandbox, command: string, ...args: string[]) {
  const done = box.run(command, args);
  expect(done.status, done.stdout + done.stderr).toBe(0);
}

function expectLintedOnceAndRecorded(box: Sandbox) {
  box.write("../linted", "");
  const output = commitRecorded(box);
  expect(box.read("../linted")).toBe("linted\n");
  expect(output).not.toMatch(/git-why:|unstaged/i);
}

function expectCleanRejection(box: Sandbox) {
  box.write("../reject", "");
  const file = stageAgentWork(box);
  const before = box.git("status", "--porcelain");
  expect(box.run("git", ["commit", "-m", "Add"]).status).toBe(1);
  expect(box.git("status", "--porcelain")).toBe(before);
  succeed(box, "rm", "../reject");
  box.git("commit", "-m", "Add");
  expectRecorded(box, file);
}

const managerIn = (box: Sandbox) => box.whyJson("init").hooks.manager;

describe("husky", () => {
  const files = {
    "package.json": '{ "scripts": { "prepare": "husky" } }\n',
    ".husky/pre-commit": "./lint\necho done\n",
  };

  test("keeps capture through a reinstall, and is put back by uninstall", () => {
    const box = project(files);
    succeed(box, "husky");
    expect(managerIn(box)).toBe("husky");
    succeed(box, "husky");
    expectLintedOnceAndRecorded(box);
    expectCleanRejection(box);
    box.git("why", "uninstall");
    expect(box.git("status", "--porcelain")).toBe("");
  });

  test("installed after init takes over without a gap", () => {
    const box = project(files);
    expect(managerIn(box)).toBeNull();
    commitRecorded(box);
    succeed(box, "husky");
    expectLintedOnceAndRecorded(box);
  });

  test("whose folder is a leftover is not touched", () => {
    const box = project({ ".husky/pre-commit": "exit 1\n" });
    box.git("why", "init");
    expect(box.git("status", "--porcelain")).toBe("");
    commitRecorded(box);
  });

  test("leaves a teammate without git-why undisturbed", () => {
    const box = project(files);
    succeed(box, "husky");
    box.git("why", "init");
    box.commit("Add git-why");
    box.git("clone", "-q", ".", "../teammate");
    const teammate = withTools(box.at("../teammate"));
    succeed(teammate, "husky");
    expect(commitUnrecorded(teammate)).toBe("done\n");
  });

  test("with lint-staged and prettier records the formatted file, and keeps unstaged work", () => {
    const box = project({
      ".husky/pre-commit": "lint-staged\n",
      ".lintstagedrc.json": '{ "*": "prettier --write" }\n',
    });
    succeed(box, "husky");
    box.git("why", "init");
    const file = stageAgentWork(box, "export function limitFor(order){return computeLimit(order.total,'checkout')}\n");
    appendFileSync(box.path("notes.txt"), "unstaged\n");
    box.git("commit", "-m", "Add");
    expect(box.git("show", `HEAD:${file}`)).toContain('  return computeLimit(order.total, "checkout");');
    expectRecorded(box, file);
    expect(box.git("status", "--porcelain", "notes.txt")).toBe(" M notes.txt");
    expect(box.git("stash", "list")).toBe("");
  });
});

describe.skipIf(!existsSync(lefthook))("lefthook", () => {
  const config = `pre-commit:
  parallel: true
  commands:
    lint: { run: ./lint }
    other: { run: "true" }
`;
  const lefthookProject = () => {
    const box = project({ "lefthook.yml": config });
    box.env.LEFTHOOK_BIN = lefthook;
    return box;
  };

  test("keeps capture through a reinstall, and is put back by uninstall", () => {
    const box = lefthookProject();
    succeed(box, lefthook, "install");
    const before = snapshot(box.path(".git/hooks"));
    expect(managerIn(box)).toBe("lefthook");
    expectCleanRejection(box);
    succeed(box, lefthook, "install", "--force");
    expectLintedOnceAndRecorded(box);
    expect(box.git("status", "--porcelain", "--ignored")).toBe("");
    box.git("why", "uninstall");
    expect(snapshot(box.path(".git/hooks"))).toEqual(before);
  });

  test("installed after init, and after staging, takes over without a gap", () => {
    const box = lefthookProject();
    expect(managerIn(box)).toBeNull();
    const file = stageAgentWork(box);
    succeed(box, lefthook, "install");
    box.git("commit", "-m", "Add");
    expectRecorded(box, file);
    expect(box.read("../linted")).toBe("linted\n");
  });

  test("keeps capture when an edited config makes it rewrite its hooks in the middle of a commit", () => {
    const box = lefthookProject();
    succeed(box, lefthook, "install");
    box.git("why", "init");
    const editConfig = (text: string) => {
      appendFileSync(box.path("lefthook.yml"), text);
      succeed(box, "touch", "-t", "209901010000", "lefthook.yml");
    };
    editConfig('commit-msg:\n  commands:\n    check: { run: "true" }\n');
    expectLintedOnceAndRecorded(box);
    expect(box.read(".git/hooks/commit-msg")).toContain("lefthook");
    editConfig('post-commit:\n  commands:\n    check: { run: "true" }\n');
    expectCleanRejection(box);
  });
});

describe.skipIf(!hasFramework)("the pre-commit framework", () => {
  const config = `repos:
  - repo: local
    hooks:
      - { id: lint, name: lint, entry: ./lint, language: system, pass_filenames: false, stages: [commit] }
`;

  test("keeps capture through a reinstall, and is put back by uninstall", () => {
    const box = project({ ".pre-commit-config.yaml": config });
    succeed(box, "pre-commit", "install", "-t", "pre-commit", "-t", "commit-msg");
    const before = snapshot(box.path(".git/hooks"));
    expect(managerIn(box)).toBe("pre-commit");
    expectCleanRejection(box);
    succeed(box, "pre-commit", "install", "--overwrite");
    expectLintedOnceAndRecorded(box);
    box.git("why", "uninstall");
    expect(snapshot(box.path(".git/hooks"))).toEqual(before);
  });

  test("installed after init takes over without a gap, and still runs the hook from before both", () => {
    const box = project({ ".pre-commit-config.yaml": config });
    box.write(".git/hooks/pre-commit", "#!/bin/sh\necho earlier >>../earlier\n", 0o755);
    expect(managerIn(box)).toBeNull();
    succeed(box, "pre-commit", "install");
    expectLintedOnceAndRecorded(box);
    expect(box.read("../earlier")).toBe("earlier\n");
  });
});
