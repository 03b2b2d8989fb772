import { appendFileSync, chmodSync, mkdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withBlock, withoutBlock } from "../../src/setup/block.ts";
import { Sandbox } from "../support/sandbox.ts";
import {
  barePath,
  commitRecorded,
  commitUnrecorded,
  loseRecorded,
  snapshot,
  stageAgentWork,
  started,
} from "./support.ts";

describe("plain hooks", () => {
  test("record the first commit of a repository, and change nothing that git status shows", () => {
    const box = Sandbox.create("it's a $hop");
    box.git("why", "init");
    expect(box.git("status", "--porcelain", "--ignored")).toBe("");
    expect(commitRecorded(box)).toBe("");
  });

  test("outlast the cache and a move of the repository", () => {
    const box = started();
    box.git("why", "init");
    rmSync(box.path(".git/why"), { recursive: true, force: true });
    renameSync(box.root, `${box.root}-moved`);
    commitRecorded(box.at(`${box.root}-moved`));
  });

  test("serve every worktree, wherever init ran", () => {
    const box = started();
    box.git("worktree", "add", "-q", "../linked");
    box.at("../linked").git("why", "init");
    commitRecorded(box.at("../linked"));
    expect(box.exists(".why")).toBe(false);
    commitRecorded(box);
  });

  test("run lines that are appended later, which uninstall keeps", () => {
    const box = started();
    box.git("why", "init");
    appendFileSync(box.path(".git/hooks/pre-commit"), "git diff --cached --name-only");
    expect(commitRecorded(box)).toMatch(/^feature\d+\.js\n$/);
    box.git("why", "uninstall");
    expect(box.read(".git/hooks/pre-commit")).toBe("#!/bin/sh\ngit diff --cached --name-only");
  });

  test("a block pasted twice runs the hook once", () => {
    const box = started();
    box.git("why", "init");
    const hook = box.read(".git/hooks/pre-commit");
    box.write(".git/hooks/pre-commit", `${hook}${hook}echo linted\n`);
    expect(commitRecorded(box)).toBe("linted\n");
  });

  test("say so when another tool has replaced one, and leave it be", () => {
    const box = started();
    box.git("why", "init");
    box.write(".git/hooks/pre-commit", "#!/bin/sh\n");
    expect(commitUnrecorded(box)).toBe("git-why: the pre-commit hook no longer calls git-why; run 'git why init'\n");
  });
});

describe("a hook that was already there", () => {
  test("keeps its name, arguments and folder, never sees the records, and may exec", () => {
    const box = started();
    box.write(".git/hooks/pre-commit", "#!/bin/bash -eu\nexec git diff --cached --name-only\n", 0o755);
    for (const hook of ["prepare-commit-msg", "commit-msg", "post-commit"]) {
      box.write(`.git/hooks/${hook}`, 'echo "$0 $*$GIT_WHY_INNER"\nexit 0\n', 0o755);
    }
    box.git("why", "init");
    expect(commitRecorded(box).split("\n")).toEqual([
      expect.stringMatching(/^feature\d+\.js$/),
      ".git/hooks/prepare-commit-msg .git/COMMIT_EDITMSG message",
      ".git/hooks/commit-msg .git/COMMIT_EDITMSG",
      ".git/hooks/post-commit ",
      "",
    ]);
  });

  test.each([
    ["shell", "pre-commit", "#!/bin/sh\nexit 7\n"],
    ["node", "pre-commit", "#!/usr/bin/env node\nprocess.exit(7);\n"],
    ["shell", "commit-msg", "#!/bin/sh\nexit 7\n"],
    ["node", "prepare-commit-msg", "#!/usr/bin/env node\nprocess.exit(7);\n"],
  ])("a %s %s still rejects with its own exit code, and no record is left behind", (_, hook, script) => {
    const box = started();
    box.write(`.git/hooks/${hook}`, script, 0o755);
    box.git("why", "init");
    const file = stageAgentWork(box);
    expect(box.run("git", ["commit", "-m", "Add"]).status).toBe(1);
    expect(box.git("status", "--porcelain")).toBe(`A  ${file}`);
    expect(box.run(box.path(`.git/hooks/${hook}`), ["message"]).status).toBe(7);
  });

  test("in another language keeps its name and finds its neighbours", () => {
    const box = started();
    box.write(".git/hooks/helper.js", 'module.exports = "helped";\n');
    const report = 'console.log(require("path").basename(__filename), process.argv[2], require("./helper.js"));';
    box.write(".git/hooks/commit-msg", `#!/usr/bin/env node\n${report}\n`, 0o755);
    box.git("why", "init");
    expect(commitRecorded(box)).toBe("commit-msg .git/COMMIT_EDITMSG helped\n");
  });

  test("that is a link still dispatches on its name, and its target is not edited", () => {
    const box = started();
    box.write("scripts/dispatch", '#!/bin/sh\nbasename "$0"\n', 0o755);
    box.commit("Add a dispatcher");
    symlinkSync("../../scripts/dispatch", box.path(".git/hooks/pre-commit"));
    symlinkSync("pre-commit", box.path(".git/hooks/commit-msg"));
    symlinkSync("pre-commit", box.path(".git/hooks/pre-push"));
    symlinkSync("pre-commit", box.path(".git/hooks/post-checkout"));
    const before = snapshot(box.path(".git/hooks"));
    box.git("why", "init");
    expect(commitRecorded(box)).toBe("pre-commit\ncommit-msg\n");
    expect(box.run("git", ["checkout", "-qb", "next"]).stderr).toBe("post-checkout\n");
    expect(box.git("status", "--porcelain")).toBe("");
    box.git("why", "uninstall");
    expect(snapshot(box.path(".git/hooks"))).toEqual(before);
  });

  test("to which other hooks are linked runs under each name, and git-why only under its own", () => {
    const box = started();
    box.write(".git/hooks/pre-commit", '#!/bin/sh\nbasename "$0"\n', 0o755);
    symlinkSync("pre-commit", box.path(".git/hooks/commit-msg"));
    symlinkSync("pre-commit", box.path(".git/hooks/post-checkout"));
    box.git("why", "init");
    expect(commitRecorded(box)).toBe("pre-commit\ncommit-msg\n");
    const file = stageAgentWork(box);
    expect(box.run("git", ["checkout", "-qb", "next"]).stderr).toBe("post-checkout\n");
    expect(box.git("status", "--porcelain")).toBe(`A  ${file}`);
  });

  test("that is not executable stays off", () => {
    const box = started();
    box.write(".git/hooks/pre-commit", "#!/bin/sh\nexit 1\n", 0o644);
    box.git("why", "init");
    commitRecorded(box);
  });

  test("comes back byte for byte after init twice and uninstall, and the records stay", () => {
    const box = started();
    box.write(".git/hooks/pre-commit", Buffer.from("#!/bin/sh\n# caf\xe9\ntrue", "latin1"), 0o700);
    box.write(".git/hooks/prepare-commit-msg", "#!/bin/sh\n", 0o755);
    box.write(".git/hooks/commit-msg", "#!/bin/sh\nexit 1\n", 0o600);
    symlinkSync("missing", box.path(".git/hooks/post-commit"));
    chmodSync(box.path(".git/hooks/prepare-commit-msg"), 0o777);
    const state = () => [snapshot(box.path(".git/hooks")), box.read(".git/config"), snapshot(box.path(".git/info"))];
    const before = state();
    box.git("why", "init");
    const once = state();
    box.git("why", "init");
    expect(state()).toEqual(once);
    commitRecorded(box);
    box.git("why", "uninstall");
    expect(state()).toEqual(before);
    expect(box.run("sh", ["-c", "ls .git | grep why"]).stdout).toBe("");
    expect(box.exists(".why")).toBe(true);
    expect(box.git("status", "--porcelain")).toBe("");
    commitUnrecorded(box, { env: { GIT_CONFIG_PARAMETERS: "'advice.ignoredHook=false'" } });
  });

  test("any script survives the block going in and out", () => {
    const header = fc.constantFrom("", "#!/bin/sh\n", '#!/bin/sh\n. "$(dirname "$0")/_/husky.sh"\n');
    const roundTrip = fc.property(header, fc.array(fc.string()), fc.boolean(), (top, lines, underHusky) => {
      const script = top + lines.join("\n");
      const added = withBlock(script, "pre-commit", underHusky);
      expect(withBlock(added, "pre-commit", underHusky)).toBe(added);
      expect(withoutBlock(added)).toBe(script);
    });
    fc.assert(roundTrip, { seed: 1 });
  });
});

describe("core.hooksPath", () => {
  test("in the work tree holds no machine path, and is silent for a teammate", () => {
    const box = started();
    box.write(".githooks/pre-commit", "#!/bin/sh\necho linted\n", 0o755);
    box.write(".githooks/commit-msg", '#!/usr/bin/env node\nconsole.log("checked");\n', 0o755);
    box.commit("Add hooks");
    box.git("config", "core.hooksPath", ".githooks");
    expect(box.git("why", "init")).toContain("  .githooks/pre-commit\n");
    box.commit("Add git-why");
    expect(commitRecorded(box)).toBe("linted\nchecked\n");
    expect(box.git("grep", "-h", "", "--", ".githooks")).not.toContain(dirname(box.root));

    box.git("clone", "-q", "-c", "core.hooksPath=.githooks", ".", "../teammate");
    const teammate = box.at("../teammate");
    expect(commitUnrecorded(teammate)).toBe("linted\nchecked\n");
    teammate.git("why", "init");
    commitRecorded(teammate);
    expect(teammate.git("why", "uninstall")).toContain("Its lines in .githooks stay");
    expect(teammate.git("status", "--porcelain")).toBe("");
    commitUnrecorded(teammate);
  });

  test("shared by all repositories acts only in those that ran init, until the last one leaves", () => {
    const box = started();
    const shared = join(box.home, "hooks");
    box.write(join(shared, "pre-commit"), "#!/bin/sh\necho global\n", 0o755);
    box.git("config", "--global", "core.hooksPath", "~/hooks");
    box.git("clone", "-q", ".", "../other");
    const [other, before] = [box.at("../other"), snapshot(shared)];
    box.git("why", "init");
    expect(commitUnrecorded(other)).toBe("global\n");
    other.git("why", "init");
    box.git("why", "uninstall");
    expect(commitRecorded(other)).toBe("global\n");
    other.git("why", "uninstall");
    expect(snapshot(shared)).toEqual(before);
  });

  test("set to /dev/null is named as the cause", () => {
    const box = started();
    box.git("config", "core.hooksPath", "/dev/null");
    expect(box.why("init")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("core.hooksPath is /dev/null"),
    });
  });
});

describe("a changed machine", () => {
  test("a GUI client with no node on PATH records", () => {
    const box = started();
    box.git("why", "init");
    expect(commitRecorded(box, { env: { PATH: barePath(box) } })).toBe("");
  });

  test("when the recorded node is gone, a version manager's is found and an old one is passed over", () => {
    const box = started();
    box.git("why", "init");
    loseRecorded(box, "why_node");
    const node = (version: string) => join(box.home, ".nvm/versions/node", version, "bin/node");
    box.write(node("v18.0.0"), "#!/bin/sh\necho v18.0.0\n", 0o755);
    mkdirSync(dirname(node("v22.0.0")), { recursive: true });
    box.write(node("v22.0.0"), `#!/bin/sh\n: >"$HOME/used"\nexec '${process.execPath}' "$@"\n`, 0o755);
    expect(commitRecorded(box, { env: { PATH: barePath(box) } })).toBe("");
    expect(box.exists(join(box.home, "used"))).toBe(true);
  });

  test("when the package is gone, the one on PATH takes over; with none, one line warns", () => {
    const box = started();
    box.write(".git/hooks/pre-commit", "#!/bin/sh\necho linted\n", 0o755);
    box.git("why", "init");
    loseRecorded(box, "why_package");
    expect(commitUnrecorded(box, { env: { PATH: barePath(box) } })).toBe(
      "linted\ngit-why: no longer installed, so nothing is recorded; install it and run 'git why init'\n",
    );
    expect(commitRecorded(box)).not.toContain("no longer installed");
    commitRecorded(box, { env: { PATH: barePath(box) } });
  });
});
