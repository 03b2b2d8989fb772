// A person and an agent at work on the same files.
import { mkdirSync, renameSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CART, entriesAt, recordedPaths, shop, trailersOf } from "../support/shop.ts";

const TAX = "export function taxFor(amount) {\n  return amount * currentRate();\n}\n";
const PACKAGE = '{\n  "license": "ISC",\n  "private": true,\n  "dependencies": {\n    "a": "^1.0.0"\n  }\n}\n';
const WITH_LODASH = PACKAGE.replace('"^1.0.0"', '"^1.0.0",\n    "lodash": "^4.17.21"');

describe("the agent is credited", () => {
  const [sending, charging] = ["sendReceipt(order);\n", "chargeCard(order);\n"];

  test("with lines that it put in another order", () => {
    const { box, agent } = shop({ "pay.js": sending + charging });
    agent.prompt("Charge the card before the receipt goes out.").edit("pay.js", sending + charging, charging + sending);
    box.commit("Order");
    expect(entriesAt(box)).toMatchObject([{ path: "pay.js", evidence: "text" }]);
  });

  test("but not once that order is undone, and the person moves a line", () => {
    const { box, agent } = shop({ "pay.js": `${sending + charging}closeTill(order);\n` });
    agent.prompt("Charge the card before the receipt goes out.").edit("pay.js", sending + charging, charging + sending);
    box.commit("Order", { "pay.js": `${sending}closeTill(order);\n${charging}` });
    expect(entriesAt(box)).toEqual([]);
  });

  test("with its own line, and not with the person's that its edit quotes", () => {
    const { box, agent } = shop();
    box.write("src/cart.js", CART + TAX);
    agent
      .prompt("Add a doc comment to the tax function.")
      .edit("src/cart.js", TAX, `/** The tax due on a net amount. */\n${TAX}`);
    box.commit("Tax");
    expect(entriesAt(box)).toMatchObject([{ Changes: "- Edit src/cart.js — line 10" }]);
  });

  test("with a dependency that it installed, and not with the rest of the manifest", () => {
    const { box, agent } = shop({ "package.json": PACKAGE });
    box.write("package.json", WITH_LODASH.replace("ISC", "MIT"));
    agent
      .at(Date.now() - 1000)
      .prompt("Add lodash for grouping.")
      .call("Bash", { command: "npm install lodash" });
    box.commit("Lodash");
    expect(entriesAt(box)).toMatchObject([{ evidence: "command", Changes: expect.stringContaining("lines 5-6;") }]);
  });

  test("with a new file that the person moved to another folder", () => {
    const { box, agent } = shop();
    agent.prompt("Add a tax helper for invoices.").write("src/tax.js", TAX);
    mkdirSync(box.path("lib"));
    renameSync(box.path("src/tax.js"), box.path("lib/tax.js"));
    box.commit("Tax");
    expect(recordedPaths(box)).toEqual(["lib/tax.js"]);
  });
});

describe("the person's work stays theirs", () => {
  test.for(["touch src/cart.js", "cp src/cart.js ../cart.bak && cp ../cart.bak src/cart.js"])("after %s", (command) => {
    const { box, agent } = shop();
    box.write("src/cart.js", CART + TAX);
    agent
      .at(Date.now() - 1000)
      .prompt("Make the watcher rebuild the cart.")
      .shell(command);
    box.commit("Tax");
    expect(entriesAt(box)).toEqual([]);
  });

  test("a deletion, after the agent refreshed the index", () => {
    const { box, agent } = shop();
    agent.prompt("Make the new gitignore apply.").shell("git rm -rq --cached . && git add .");
    rmSync(box.path("src/cart.js"));
    box.commit("Drop the cart");
    expect(entriesAt(box)).toEqual([]);
  });

  test("a deletion, after the agent's own was undone and the file changed", () => {
    const { box, agent } = shop();
    agent.prompt("Remove the cart module.").shell("rm src/cart.js");
    box.commit("Keep it after all", { "src/cart.js": CART + TAX });
    rmSync(box.path("src/cart.js"));
    box.commit("Drop the cart");
    expect(entriesAt(box)).toEqual([]);
    expect(trailersOf(box)).toBe("");
    expect(box.whyJson("backfill", "--dry-run").commits).toEqual([]);
  });
});
