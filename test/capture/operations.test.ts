import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { Claude } from "../support/claude.ts";
import { CART_RECORD, expectRecorded } from "../support/commits.ts";
import { Sandbox } from "../support/sandbox.ts";
import {
  CART,
  entriesAt,
  recordedPaths,
  secondEdit,
  shop,
  shopWithEdit,
  statusOf,
  trailersOf,
} from "../support/shop.ts";

/** Adds a line to the end of a hook, as a user would. */
function addToHook(box, name, line) {
  box.git("why", "uninstall");
  box.write(`.git/hooks/${name}`, `#!/bin/sh\n${line}\n`, 0o755);
  box.git("why", "init");
}

describe("ways to commit", () => {
  test.for([["-a"], ["src/cart.js"], ["--include", "src/cart.js"], ["-a", "-v", "-e"]])("commit %s", (args) => {
    const { box } = shopWithEdit();
    const done = box.run("git", ["commit", "-qm", "Round", ...args], { env: { GIT_EDITOR: "true" } });
    expect(done).toMatchObject({ status: 0, stderr: "" });
    expectRecorded(box);
  });

  test("commit PATH from a subfolder leaves other staged work, and its record, for later", () => {
    const { box, agent } = shopWithEdit();
    secondEdit(agent);
    box.git("add", "src/config.js");
    box.run("git", ["commit", "-qm", "Round", "cart.js"], { cwd: "src" });
    expectRecorded(box, ["src/cart.js"], "M  src/config.js");
    box.git("commit", "-qm", "Fifty");
    expectRecorded(box, ["src/cart.js", "src/config.js"]);
  });

  test("partial staging records only the staged turn and leaves the rest alone", () => {
    const { box, agent } = shopWithEdit();
    box.git("add", "-A");
    agent.prompt("Separate the names with a slash.").edit("src/cart.js", '.join(", ")', '.sort().join(" / ")');
    const unstaged = box.read("src/cart.js");
    box.git("commit", "-qm", "Round");
    expectRecorded(box, ["src/cart.js"], " M src/cart.js");
    expect(box.read("src/cart.js")).toBe(unstaged);
    box.git("commit", "-qam", "Slash");
    expect(entriesAt(box).map(({ Prompt }) => Prompt)).toEqual([
      "> Separate the names with a slash.",
      "> Round the cart total to whole cents.",
    ]);
  });

  test("the first commit, also when aborted once and then amended", () => {
    const box = Sandbox.create();
    box.git("why", "init");
    const agent = new Claude(box).prompt("Start a cart module.").write("src/cart.js", CART);
    box.git("add", "-A");
    expect(box.run("git", ["commit", "-m", ""]).status).toBe(1);
    expect(statusOf(box)).toBe("A  src/cart.js");
    box.git("commit", "-qm", "Cart");
    expectRecorded(box);
    agent.write("src/config.js", "export const pageSize = 20;\n");
    box.git("add", "-A");
    box.git("commit", "-q", "--amend", "--no-edit");
    expectRecorded(box, ["src/cart.js", "src/config.js"]);
  });

  test("a detached HEAD", () => {
    const { box } = shopWithEdit();
    box.git("checkout", "-q", "--detach");
    box.commit("Round");
    expectRecorded(box);
  });

  test("a linked worktree, with the session started in the main one", () => {
    const { box, agent } = shop();
    box.git("worktree", "add", "-q", "../feature");
    agent.prompt("Round the total.").edit("../feature/src/cart.js", "return sum;", "return Math.round(sum);");
    const feature = box.at("../feature");
    feature.git("commit", "-qam", "Round");
    expectRecorded(feature);
    expect(box.exists(".why")).toBe(false);
    expect(statusOf(box)).toBe("");
  });

  test.for([["--no-sparse-index"], ["--sparse-index"]])(
    "a sparse checkout %s without .why keeps older entries",
    ([mode]) => {
      const { box, agent } = shopWithEdit();
      box.commit("Round");
      box.git("sparse-checkout", "set", "--cone", mode, "src");
      agent.prompt("Sort the names.").edit("src/cart.js", '.join(", ")', '.toSorted().join(", ")');
      secondEdit(agent);
      box.git("add", "src");
      box.run("git", ["commit", "-m", ""]);
      expect(statusOf(box)).toBe("M  src/cart.js\nM  src/config.js");
      box.git("commit", "-qm", "Sort");
      expectRecorded(box, ["src/cart.js", "src/cart.js", "src/config.js"]);
      expect(box.exists(CART_RECORD)).toBe(false);
    },
  );

  test("a shallow clone", () => {
    const { box } = shopWithEdit();
    box.commit("Round");
    box.git("clone", "-q", "--depth=1", `file://${box.root}`, "../shallow");
    const clone = box.at("../shallow");
    clone.git("why", "init");
    secondEdit(new Claude(clone));
    clone.git("commit", "-qam", "Fifty");
    expectRecorded(clone, ["src/cart.js", "src/config.js"]);
  });

  test("--no-verify and GIT_WHY_SKIP record nothing, even after an aborted attempt", () => {
    const { box, agent } = shopWithEdit();
    box.run("git", ["commit", "-am", ""]);
    box.git("commit", "-qanm", "Round");
    secondEdit(agent);
    box.run("git", ["commit", "-qam", "Fifty"], { env: { GIT_WHY_SKIP: "1" } });
    expect(box.git("log", "--format=%B").split(/\n+/)).toEqual(["Fifty", "Round", "Start the shop", ""]);
    expect(recordedPaths(box)).toEqual([]);
    expect(statusOf(box)).toBe("");
  });

  test("core.autocrlf leaves a clean tree", () => {
    const { box } = shopWithEdit();
    box.git("config", "core.autocrlf", "true");
    box.git("commit", "-qam", "Round");
    expectRecorded(box);
  });

  test("the user's diff settings change nothing", () => {
    const { box } = shopWithEdit();
    const settings = {
      "diff.external": "false",
      "diff.noprefix": "true",
      "color.ui": "always",
      "diff.suppressBlankEmpty": "true",
      "diff.renames": "copies",
    };
    for (const [key, value] of Object.entries(settings)) box.git("config", key, value);
    box.run("git", ["commit", "-qam", "Round"], { env: { GIT_DIFF_OPTS: "-u0" } });
    expect(entriesAt(box)).toMatchObject([{ Changes: "- Edit src/cart.js — line 4; 1 line removed" }]);
  });
});

describe("a commit that does not happen", () => {
  test.for([[[]], [["-a"]], [["src/cart.js"]], [["-v"]], [["-s"]]])(
    "an empty message still aborts commit %s",
    ([args]) => {
      const { box } = shopWithEdit();
      box.git("add", "-A");
      const done = box.run("git", ["commit", ...args], { env: { GIT_EDITOR: "true" } });
      expect(done.stderr).toContain("Aborting commit due to empty commit message");
      expect(statusOf(box)).toBe("M  src/cart.js");
      box.git("commit", "-qm", "Round");
      expectRecorded(box);
    },
  );

  test("an untouched template still aborts", () => {
    const { box } = shopWithEdit();
    box.write("../template", "Summary\n\nTicket: \n");
    const done = box.run("git", ["commit", "-a", "-t", "../template"], { env: { GIT_EDITOR: "true" } });
    expect(done.stderr).toContain("did not edit the message");
    expect(statusOf(box)).toBe(" M src/cart.js");
  });

  test.for(["pre-commit", "prepare-commit-msg", "commit-msg"])("rejected by %s and retried", (hook) => {
    const { box } = shopWithEdit();
    addToHook(box, hook, 'test -z "$REJECT"');
    box.git("add", "-A");
    expect(box.run("git", ["commit", "-m", "Round"], { env: { REJECT: "1" } }).status).toBe(1);
    expect(statusOf(box)).toBe("M  src/cart.js");
    box.git("commit", "-qm", "Round");
    expectRecorded(box);
  });

  test.for(["prepare-commit-msg", "post-commit"])("killed just before our %s, the next commit mends it", (hook) => {
    const { box, agent } = shopWithEdit();
    const ours = box.read(`.git/hooks/${hook}`);
    box.write(`.git/hooks/${hook}`, "#!/bin/sh\nkill -9 $PPID\n");
    box.git("add", "-A");
    expect(box.run("git", ["commit", "-m", "Round"]).status).toBe(null);
    box.write(`.git/hooks/${hook}`, ours);
    secondEdit(agent);
    box.git("commit", "-qam", "Fifty");
    expectRecorded(box, ["src/cart.js", "src/config.js"]);
  });

  test("records staged by a killed commit do not go into one without that change", () => {
    const { box } = shopWithEdit();
    const ours = box.read(".git/hooks/prepare-commit-msg");
    box.write(".git/hooks/prepare-commit-msg", "#!/bin/sh\nkill -9 $PPID\n");
    box.git("add", "-A");
    box.run("git", ["commit", "-m", "Round"]);
    box.write(".git/hooks/prepare-commit-msg", ours);
    box.git("checkout", "HEAD", "--", "src/cart.js");
    box.commit("Notes", { NOTES: "by hand\n" });
    expect(recordedPaths(box)).toEqual([]);
    expect(statusOf(box)).toBe("");
  });

  test("a crash of capture itself lets the commit through", () => {
    const { box } = shopWithEdit();
    box.write(".why/config", "[why\n");
    const done = box.run("git", ["commit", "-qam", "Round"]);
    expect(done.status).toBe(0);
    expect(done.stderr).toMatch(/^git-why: nothing recorded: bad config line 1 in \.why\/config\n$/);
    expect(trailersOf(box)).toBe("");
  });

  test("of two commits at once, the one that wins has the records", async () => {
    for (let round = 0; round < 3; round++) {
      const { box } = shopWithEdit();
      box.git("add", "-A");
      const start = (message) =>
        spawn("git", ["commit", "-qm", message], { cwd: box.root, env: box.env, stdio: "ignore" });
      await Promise.all([once(start("One"), "close"), once(start("Two"), "close")]);
      // Git itself may refuse both over its index lock.
      if (box.git("rev-list", "--count", "HEAD") === "1") box.git("commit", "-qm", "Three");
      expect(recordedPaths(box)).toEqual(["src/cart.js"]);
      expect(statusOf(box)).toBe("");
    }
  });
});

test("commit PATH takes that path's stated reason along, with no session about", () => {
  const { box } = shop();
  box.write("a.txt", "One\n");
  box.write("b.txt", "Two\n");
  box.git("add", "-A");
  box.git("why", "capture", "-m", "The auditor asked for these.");
  box.git("commit", "-qm", "One", "a.txt");
  expect(recordedPaths(box)).toEqual(["a.txt"]);
  expect(statusOf(box)).toBe("A  .why/.gitattributes\nA  .why/b.txt.md\nA  b.txt");
});
