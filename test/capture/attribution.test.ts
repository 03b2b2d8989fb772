import { rmSync, utimesSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Claude } from "../support/claude.ts";
import { CART, entriesAt, QAC, recordedPaths, shop, shopWithEdit, trailersOf } from "../support/shop.ts";

const TAX = `import { rates } from "./rates.js";

export function taxFor(country, amount) {
  const rate = rates[country] ?? rates.fallback;
  return Math.round(amount * rate);
}
`;

describe("a session is credited", () => {
  test("with an edit, under the prompt that led to it", () => {
    const { box, agent } = shopWithEdit();
    agent.prompt("Thanks, now explain what describe does.").say("It joins the names.");
    box.commit("Round totals");
    expect(entriesAt(box)).toMatchObject([
      {
        path: "src/cart.js",
        session: agent.id,
        tool: "claude-code",
        model: "claude-test",
        mode: "hitl",
        evidence: "text",
        Prompt: "> Round the cart total to whole cents.",
        Changes: "- Edit src/cart.js — line 4; 1 line removed",
      },
    ]);
    expect(trailersOf(box)).toMatch(QAC);
  });

  test("with code that it wrote into a plan, once someone copies it into the file that the plan names", () => {
    const { box, agent } = shop();
    const code = `${TAX}\nexport const includesTax = (country) => rates[country] !== undefined;\n`;
    agent
      .prompt("Plan how to charge tax by country.")
      .write("tax-plan.md", `In \`src/tax.js\`:\n\`\`\`js\n${code}\`\`\`\n`);
    rmSync(box.path("tax-plan.md"));
    box.commit("Tax", { "src/tax.js": code, "src/unnamed.js": code });
    expect(entriesAt(box)).toMatchObject([
      { path: "src/tax.js", title: "Follow the plan tax-plan.md", Changes: expect.stringContaining("in a plan") },
    ]);
  });

  test("with a whole new file, though an earlier script wrote the same lines to its namesake", () => {
    const { box, agent } = shop();
    const command = `node -e 'fs.writeFileSync("old/tax.js", \`${TAX}\`)'`;
    agent.prompt("Keep a sample of the tax code.").call("Bash", { command });
    agent.prompt("Charge tax by country.").write("src/tax.js", TAX);
    box.commit("Tax");
    expect(entriesAt(box)).toMatchObject([{ path: "src/tax.js", Prompt: "> Charge tax by country." }]);
  });

  test("with an edit smaller than a line", () => {
    const { box, agent } = shop();
    agent.prompt("Show fifty products on each page.").edit("src/config.js", "20", "50");
    box.commit("More products");
    expect(recordedPaths(box)).toEqual(["src/config.js"]);
  });

  test("after a formatter rewrapped its text and changed quotes and line ends", () => {
    const { box, agent } = shop();
    agent
      .prompt("Add a greeting.")
      .write("src/hello.js", "export const greet = name => { return ['hello there', name].join(' ') }\n");
    box.commit("Greet", {
      "src/hello.js": 'export const greet = (name) => {\r\n  return ["hello there", name].join(" ");\r\n};\r\n',
    });
    expect(entriesAt(box)).toMatchObject([{ Changes: "- Create src/hello.js — lines 1-3" }]);
  });

  test("with its own lines only, when a person edits the same file", () => {
    const { box, agent } = shop();
    agent.prompt("Add a tax helper.").write("src/tax.js", TAX);
    box.commit("Tax", {
      "src/tax.js": TAX.replace("  return", "  if (amount < 0) throw new RangeError(country);\n  return"),
    });
    expect(entriesAt(box)).toMatchObject([{ Changes: "- Create src/tax.js — lines 1-4, 6-7" }]);
  });

  test("turn by turn, and a later rewrite of the whole file takes only what it changed", () => {
    const { box, agent } = shop();
    agent.prompt("Add a tax helper for each country.").write("src/tax.js", TAX);
    agent
      .prompt("Export the fallback rate as well.")
      .write("src/tax.js", `${TAX}export const fallbackRate = rates.fallback;\n`);
    box.commit("Tax");
    expect(entriesAt(box).map(({ Prompt, Changes }) => [Prompt, Changes])).toEqual([
      ["> Export the fallback rate as well.", "- Edit src/tax.js — line 7"],
      ["> Add a tax helper for each country.", "- Create src/tax.js — lines 1-6"],
    ]);
  });

  test("beside another session, and one headless turn makes the commit autonomous", () => {
    const { box, agent } = shopWithEdit();
    const nightly = new Claude(box, { headless: true }).prompt("Add a tax helper.").write("src/tax.js", TAX);
    box.commit("Both");
    expect(entriesAt(box)).toMatchObject([
      { session: agent.id, mode: "hitl" },
      { session: nightly.id, mode: "autonomous" },
    ]);
    expect(trailersOf(box)).toContain("Mode: autonomous");
  });

  test("with a pure deletion", () => {
    const { box, agent } = shop();
    agent
      .prompt("Remove describe, nothing calls it.")
      .edit("src/cart.js", CART.slice(CART.indexOf("\nexport function describe")), "");
    box.commit("Drop describe");
    expect(entriesAt(box)).toMatchObject([{ Changes: "- Edit src/cart.js — 4 lines removed" }]);
  });

  test.for([
    ["a subfolder", "src"],
    ["the parent folder", ".."],
    ["an unrelated folder", "../home"],
  ])("when it was started in %s", ([, cwd]) => {
    const { box } = shop();
    new Claude(box, { cwd }).prompt("Add a tax helper.").write("src/tax.js", TAX);
    box.commit("Tax");
    expect(recordedPaths(box)).toEqual(["src/tax.js"]);
  });

  test("for each part of its work, when that is committed piece by piece", () => {
    const { box, agent } = shopWithEdit();
    agent.write("src/tax.js", TAX);
    box.git("add", "src/cart.js");
    box.git("commit", "-qm", "Round");
    box.commit("Tax");
    expect(recordedPaths(box, "HEAD^")).toEqual(["src/cart.js"]);
    expect(recordedPaths(box)).toEqual(["src/cart.js", "src/tax.js"]);
  });

  test.for([
    ["sed -i.bak 's/= 20/= 50/' src/config.js && rm src/config.js.bak", "Edit src/config.js"],
    ["cd src && cat > health.js <<'END'\nexport const healthy = () => true;\nEND", "Create src/health.js"],
    ["echo 'export const currency = \"EUR\";' >> src/config.js", "Edit src/config.js"],
    ["find src -name '*.js' | xargs perl -pi -e 's/pageSize/itemsPerPage/'", "Edit src/config.js"],
    ["perl -ni -e 'print unless /let sum/' src/cart.js", "Edit src/cart.js"],
    [
      `node -e 'require("fs").appendFileSync("src/config.js", "export const retryLimit = 3;\\n")'`,
      "Edit src/config.js",
    ],
    ["rm src/config.js", "Delete src/config.js"],
    ["mkdir lib && git mv src/cart.js lib/", "Rename src/cart.js to lib/cart.js"],
    ["cp src/config.js src/defaults.js", "Create src/defaults.js"],
  ])("with the shell command %s", ([command, change]) => {
    const { box, agent } = shop();
    agent.prompt("Tidy the shop's sources.").shell(command);
    box.commit("Tidy");
    expect(entriesAt(box)).toMatchObject([{ evidence: "command", Changes: expect.stringContaining(change) }]);
  });

  test("with a program's output, while the file is as the command left it", () => {
    const { box } = shop();
    new Claude(box, { start: Date.now() - 1000 }).prompt("List the sources.").shell("ls src > SOURCES");
    const now = new Date();
    utimesSync(box.path("SOURCES"), now, now);
    box.commit("List");
    expect(entriesAt(box)).toMatchObject([{ path: "SOURCES", evidence: "command" }]);
  });
});

describe("a session gets no credit", () => {
  function expectPersonsCommit(box, files = {}) {
    const before = entriesAt(box);
    box.commit("By hand", files);
    expect(entriesAt(box)).toEqual(before);
    expect(box.git("log", "-1", "--format=%B").trim()).toBe("By hand");
  }

  test("for reading or testing the file", () => {
    const { box, agent } = shop();
    agent
      .prompt("What does the cart do?")
      .call("Read", { file_path: box.path("src/cart.js") })
      .shell("grep -n 'return sum' src/cart.js");
    expectPersonsCommit(box, { "src/cart.js": CART.replace("return sum;", "return sum + shipping;") });
  });

  test("for an edit that failed", () => {
    const { box, agent } = shop();
    const input = {
      file_path: box.path("src/cart.js"),
      old_string: "return sum;",
      new_string: "return sum + shippingCost;",
    };
    agent.prompt("Add shipping.").call("Edit", input, true);
    expectPersonsCommit(box, { "src/cart.js": CART.replace("return sum;", "return sum + shippingCost;") });
  });

  test("for an edit that was committed earlier, even if a person copies its line", () => {
    const { box } = shopWithEdit();
    box.commit("Round");
    expectPersonsCommit(box, {
      "src/cart.js": `${box.read("src/cart.js")}function cents(sum) {\n  return Math.round(sum * 100) / 100;\n}\n`,
    });
  });

  test("when a person removes its line and later types it again", () => {
    const { box } = shopWithEdit();
    const rounded = box.read("src/cart.js");
    box.commit("Round");
    expectPersonsCommit(box, { "src/cart.js": CART });
    expectPersonsCommit(box, { "src/cart.js": rounded });
  });

  test("for an edit that was thrown away, though a person's version shares a line", () => {
    const { box, agent } = shop();
    agent.prompt("Add a tax helper.").write("src/tax.js", TAX);
    expectPersonsCommit(box, {
      "src/tax.js":
        'import { rates } from "./rates.js";\n\nexport function flatVat(net) {\n  return net * rates.vat;\n}\n',
    });
  });

  test("for a line that it took out again itself", () => {
    const { box, agent } = shopWithEdit();
    const rounded = box.read("src/cart.js");
    agent.prompt("Undo that.").edit("src/cart.js", "return Math.round(sum * 100) / 100;", "return sum;");
    expectPersonsCommit(box, { "src/cart.js": rounded });
  });

  test("when only trivial lines match", () => {
    const { box, agent } = shop();
    agent.prompt("Close the block.").edit("src/config.js", "20;\n", "20;\n{\n  return null;\n}\n");
    expectPersonsCommit(box, {
      "src/config.js": "export const pageSize = 20;\nfunction nobody() {\n  return null;\n}\n",
    });
  });

  test.for([
    "perl -pi -e 's/20/50/' src/config.js",
    "ls src > src/config.js",
    "echo 'const maximum = 9;' >> src/config.js",
  ])("for the command %s when a person replaced its work", (command) => {
    const { box, agent } = shop();
    agent.prompt("Change the settings.").shell(command);
    expectPersonsCommit(box, { "src/config.js": "export const pageSize = 20;\nexport const currency = 'EUR';\n" });
  });

  test("for a deletion that it undid", () => {
    const { box, agent } = shop();
    agent.prompt("Try without the config.").shell("rm src/config.js").shell("git checkout -- src/config.js");
    rmSync(box.path("src/config.js"));
    expectPersonsCommit(box);
  });

  test("for the same text in another repository", () => {
    const { box } = shop();
    new Claude(box, { cwd: ".." }).prompt("Add a tax helper.").write("../shop-two/src/tax.js", TAX);
    expectPersonsCommit(box, { "src/tax.js": TAX });
  });
});
