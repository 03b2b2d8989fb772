import { appendFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Claude } from "../support/claude.ts";
import { CART_RECORD, expectRecorded } from "../support/commits.ts";
import { CART, entriesAt, recordedPaths, secondEdit, shopWithEdit, statusOf, trailersOf } from "../support/shop.ts";

describe("amend", () => {
  test.for([[["--no-edit"]], [["-m", "Round totals"]], [["--reset-author", "-m", "Round totals"]]])(
    "%s keeps the entry and the trailers once, with the session gone",
    ([args]) => {
      const { box, agent } = shopWithEdit();
      box.commit("Round");
      const [entries, trailers] = [entriesAt(box), trailersOf(box)];
      agent.expire();
      box.git("commit", "-q", "--amend", ...args);
      expect(entriesAt(box)).toEqual(entries);
      expect(trailersOf(box)).toBe(trailers);
      expectRecorded(box);
    },
  );

  test("more work of the same turn widens its entry", () => {
    const { box, agent } = shopWithEdit();
    box.commit("Round");
    agent.edit("src/cart.js", "sum += item.price", "sum += item.price * item.quantity");
    box.git("commit", "-qa", "--amend", "--no-edit");
    expectRecorded(box);
    expect(entriesAt(box)[0].Changes).toContain("lines 3-4");
  });

  test("a headless turn joins the commit and makes it autonomous", () => {
    const { box } = shopWithEdit();
    box.commit("Round");
    secondEdit(new Claude(box, { headless: true }));
    box.git("commit", "-qa", "--amend", "--no-edit");
    expect(recordedPaths(box)).toEqual(["src/cart.js", "src/config.js"]);
    expect(trailersOf(box)).toMatch(/^Agent: claude-code\nMode: autonomous\nWhat: .*\nWhy: .*$/);
  });

  test("a file taken back out of the commit takes its entry along", () => {
    const { box, agent } = shopWithEdit();
    secondEdit(agent);
    box.commit("Both");
    box.git("reset", "-q", "HEAD^", "--", "src/config.js");
    box.git("commit", "-q", "--amend", "--no-edit");
    expectRecorded(box, ["src/cart.js"], " M src/config.js");
  });

  test("a message that only says --amend is a new commit", () => {
    const { box } = shopWithEdit();
    box.commit("Round");
    box.commit("--amend", { NOTES: "by hand\n" });
    expect(trailersOf(box)).toBe("");
  });

  test.for(["--soft", "--mixed"])("reset %s and commit again", (mode) => {
    const { box, agent } = shopWithEdit();
    box.commit("Round");
    agent.say("Rounding once at the end avoids compounding the error over many items in the cart total.");
    box.git("reset", "-q", mode, "HEAD^");
    box.git("commit", "-qam", "Round again");
    expectRecorded(box);
  });
});

describe("replayed commits gain nothing", () => {
  /** Branch `topic` has an unrecorded commit by a session that is still on disk; main has moved on. */
  function diverged(mainLine = "export const currency = 'EUR';\n", mainFile = "src/currency.js") {
    const { box, agent } = shopWithEdit();
    box.git("checkout", "-qb", "topic");
    box.git("commit", "-qanm", "Round");
    box.git("checkout", "-q", "main");
    box.commit("By hand", { [mainFile]: mainLine });
    return { box, agent };
  }
  const conflicting = () => diverged(CART.replace("return sum;", "return sum + shipping;"), "src/cart.js");
  const edit = { env: { GIT_EDITOR: "true" } };

  function expectNothing(box) {
    expect(recordedPaths(box)).toEqual([]);
    expect(box.git("log", "--format=%B")).not.toContain("Agent:");
    expect(statusOf(box)).toBe("");
  }

  test.for([
    [["merge", "--no-edit", "topic"]],
    [["cherry-pick", "topic"]],
    [["rebase", "main", "topic"]],
    [["merge", "--squash", "topic"], true],
    [["cherry-pick", "-n", "topic"], true],
  ])("git %s", ([args, thenCommit]) => {
    const { box } = diverged();
    box.git(...args);
    if (thenCommit) box.git("commit", "-qm", "Bring it in");
    expect(box.read("src/cart.js")).toContain("Math.round");
    expectNothing(box);
  });

  test.for([[["merge", "topic"]], [["cherry-pick", "topic"]], [["rebase", "main", "topic"]]])(
    "git %s with a conflict resolved by hand",
    ([args]) => {
      const { box } = conflicting();
      expect(box.run("git", args).status).toBe(1);
      box.write("src/cart.js", box.run("git", ["show", "topic:src/cart.js"]).stdout);
      box.git("add", "-A");
      expect(box.run("git", ["commit"], edit).status).toBe(0);
      if (args[0] === "rebase") box.git("rebase", "--continue");
      expectNothing(box);
    },
  );

  test("but lines that an agent writes to resolve a conflict are recorded", () => {
    const { box, agent } = conflicting();
    box.run("git", ["merge", "topic"]);
    agent
      .prompt("Resolve the conflict, keeping both.")
      .write("src/cart.js", CART.replace("return sum;", "return Math.round((sum + shipping) * 100) / 100;"));
    box.run("git", ["commit", "-a"], edit);
    expectRecorded(box);
    expect(entriesAt(box)[0].Prompt).toBe("> Resolve the conflict, keeping both.");
  });

  test("a revert takes the entry away with the lines, and a revert of that brings the same one back", () => {
    const { box } = shopWithEdit();
    box.commit("Round");
    const entries = entriesAt(box);
    box.git("revert", "--no-edit", "HEAD");
    expect(entriesAt(box)).toEqual([]);
    box.git("revert", "-n", "HEAD");
    box.git("commit", "-qm", "Round after all");
    expect(entriesAt(box)).toEqual(entries);
    expect(trailersOf(box)).toBe("");
  });

  test("--fixup, then autosquash, keeps each entry once", () => {
    const { box, agent } = shopWithEdit();
    box.commit("Round");
    agent
      .prompt("Count the quantities too.")
      .edit("src/cart.js", "sum += item.price", "sum += item.price * item.quantity");
    box.git("commit", "-qa", "--fixup", "HEAD");
    box.run("git", ["rebase", "-i", "--autosquash", "HEAD~2"], edit);
    expect(box.git("log", "--format=%s")).toBe("Round\nStart the shop");
    expectRecorded(box, ["src/cart.js", "src/cart.js"]);
  });
});

describe("records follow their file", () => {
  test.for(["files", "fragments"])("through a person's rename, in the %s layout", (layout) => {
    const { box, agent } = shopWithEdit();
    box.git("config", "why.layout", layout);
    box.commit("Round");
    const [entry] = entriesAt(box);
    agent.expire();
    box.git("mv", "src/cart.js", "basket.js");
    box.run("git", ["commit", "-m", ""]);
    expect(statusOf(box)).toBe("R  src/cart.js -> basket.js");
    box.git("commit", "-qm", "Rename");
    expect(entriesAt(box)).toEqual([{ ...entry, path: "basket.js" }]);
    expect(trailersOf(box)).toBe("");
    expect(statusOf(box)).toBe("");
    expect(box.exists(".why/src")).toBe(false);
  });

  test("and stay when it is deleted", () => {
    const { box } = shopWithEdit();
    box.commit("Round");
    box.git("rm", "-q", "src/cart.js");
    box.git("commit", "-qm", "Drop the cart");
    expect(box.whyJson("show", "src/cart.js").entries).toHaveLength(1);
  });

  test("an unstaged edit of a record is neither committed nor lost", () => {
    const { box, agent } = shopWithEdit();
    box.commit("Round");
    appendFileSync(box.path(CART_RECORD), "\nA note of my own.\n");
    agent.prompt("Sort the names.").edit("src/cart.js", '.join(", ")', '.toSorted().join(", ")');
    box.git("commit", "-qm", "Sort", "src/cart.js");
    expectRecorded(box, ["src/cart.js", "src/cart.js"], ` M ${CART_RECORD}`);
    expect(box.read(CART_RECORD)).toBe(`${box.git("show", `HEAD:${CART_RECORD}`)}\n\nA note of my own.\n`);
  });
});
