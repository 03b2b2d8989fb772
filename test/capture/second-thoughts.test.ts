import { describe, expect, test } from "vitest";
import { CART, entriesAt, QAC, recordedPaths, shop, shopWithEdit, statusOf, trailersOf } from "../support/shop.ts";

const ROUNDED = "return Math.round(sum * 100) / 100;";
const messageOf = (box) => box.git("log", "-1", "--format=%B").trim();

describe("after a reset", () => {
  test("a discarded attempt's entry is not committed", () => {
    const { box, agent } = shopWithEdit();
    box.commit("Round");
    box.git("reset", "-q", "--soft", "HEAD~");
    box.git("checkout", "HEAD", "--", "src/cart.js");
    agent
      .prompt("Use toFixed for the total instead.")
      .edit("src/cart.js", "return sum;", "return Number(sum.toFixed(2));");
    box.commit("Fix");
    expect(entriesAt(box)).toMatchObject([{ Prompt: "> Use toFixed for the total instead." }]);
    expect(statusOf(box)).toBe("");
  });

  test("a commit that is split gives each part its own entry and trailers", () => {
    const { box, agent } = shopWithEdit();
    agent.edit("src/config.js", "export const pageSize = 20;", "export const decimals = 2;");
    box.commit("Both");
    box.git("reset", "-q", "--soft", "HEAD~");
    box.git("restore", "--staged", "src/config.js");
    box.git("commit", "-qm", "Cart");
    expect(recordedPaths(box)).toEqual(["src/cart.js"]);
    box.commit("Config");
    expect(recordedPaths(box)).toEqual(["src/cart.js", "src/config.js"]);
    expect(trailersOf(box)).toMatch(QAC);
  });

  test("a turn that wrote more has one entry", () => {
    const { box, agent } = shopWithEdit();
    box.commit("Round");
    agent.prompt("Sort the names in the description.").edit("src/cart.js", '.join(", ")', '.toSorted().join(", ")');
    box.commit("Sort");
    box.git("reset", "-q", "HEAD~");
    agent.edit("src/cart.js", "describe(cart)", "describeSorted(cart)");
    box.git("add", "src/cart.js");
    box.git("commit", "-qm", "Sort");
    expect(statusOf(box)).toBe("");
    expect(entriesAt(box)).toHaveLength(2);
  });

  test("a squash keeps entries whose lines stand, and those of a session that is gone", () => {
    const { box, agent } = shopWithEdit();
    box.commit("Round");
    box.commit("By hand", { "src/cart.js": CART.replace("return sum;", "return cents(sum);") });
    agent.expire();
    box.git("reset", "-q", "--soft", "HEAD~2");
    box.git("commit", "-qm", "Squashed");
    expect(recordedPaths(box)).toEqual(["src/cart.js"]);
  });
});

describe("an amend", () => {
  test.for([
    ["rewrites the agent's lines", CART.replace("return sum;", "return cents(sum);")],
    ["takes the agent's file out", CART],
  ])("that %s drops the entry and the trailers", ([, cart]) => {
    const { box } = shopWithEdit();
    box.commit("Round\n\nReviewed-by: Test <test@example.com>", { "NOTES.md": "By hand.\n" });
    box.write("src/cart.js", cart);
    box.git("commit", "-qa", "--amend", "--no-edit");
    expect(entriesAt(box)).toEqual([]);
    expect(messageOf(box)).toBe("Round\n\nReviewed-by: Test <test@example.com>");
    expect(statusOf(box)).toBe("");
  });

  test.for([["--no-edit"], ["-m", "Round"]])("after forget keeps none of the words: %s", (flags) => {
    const { box } = shopWithEdit();
    box.commit("Round");
    box.git("why", "forget", entriesAt(box)[0].id);
    box.git("commit", "-q", "--amend", ...flags);
    expect(messageOf(box)).toBe("Round");
    expect(box.read("src/cart.js")).toContain(ROUNDED);
  });

  test("applies a new redact pattern to the trailers", () => {
    const { box } = shopWithEdit();
    box.commit("Round");
    box.git("config", "why.redact", "floating");
    box.git("commit", "-q", "--amend", "--no-edit");
    expect(trailersOf(box)).toMatch(QAC);
    expect(trailersOf(box)).toContain("[redacted] point");
  });

  test("leaves a person's own Why trailer alone", () => {
    const { box } = shop();
    box.commit("Notes\n\nWhy: we kept forgetting", { "NOTES.md": "By hand.\n" });
    box.git("commit", "-q", "--amend", "--no-edit");
    expect(trailersOf(box)).toBe("Why: we kept forgetting");
  });
});

describe("a forgotten entry that a merge brings back", () => {
  function revived() {
    const { box, agent } = shopWithEdit();
    box.commit("Round");
    agent.prompt("Rename the parameter of describe.").edit("src/cart.js", "describe(cart)", "describe(cart, basket)");
    box.commit("Rename");
    const [{ id }] = entriesAt(box);
    box.git("switch", "-qc", "side");
    agent.prompt("Start the sum from the deposit.").edit("src/cart.js", "let sum = 0;", "let sum = deposit();");
    box.commit("Deposit");
    box.git("switch", "-q", "main");
    box.git("why", "forget", id);
    box.commit("Forget");
    box.git("merge", "-q", "--no-edit", "side");
    expect(box.read(".why/src/cart.js.md")).toContain(id);
    return { box, agent, id };
  }

  test("is named by doctor, and can be forgotten again", () => {
    const { box, id } = revived();
    expect(box.why("doctor").stdout).toContain(`git why forget ${id}`);
    box.git("why", "forget", id);
    expect(box.read(".why/src/cart.js.md")).not.toContain(id);
  });

  test("goes with the file's next entry", () => {
    const { box, agent, id } = revived();
    agent.prompt("Join the names with semicolons.").edit("src/cart.js", '.join(", ")', ".join(SEMICOLON)");
    box.commit("Semicolons");
    expect(box.read(".why/src/cart.js.md")).not.toContain(id);
  });
});
