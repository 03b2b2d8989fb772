import { Claude } from "../support/claude.ts";
import { expectValid } from "../support/schemas.ts";
import { shop } from "../support/shop.ts";

export const REVIEWER = "Reviewer <reviewer@example.com>";

/** A start by nobody known, an agent's reviewed and merged work, an autonomous change, and a person's stated one. */
export function audited() {
  const { box, agent } = shop();
  box.git("checkout", "-qb", "round");
  agent
    .prompt("Round the cart total to whole cents.")
    .say("The total drifted because floating point prices were summed without rounding.")
    .edit("src/cart.js", "return sum;", "return Math.round(sum * 100) / 100;")
    .call("Bash", { command: "npm test" });
  const round = box.commit("Round", { "notes.txt": "By hand, perhaps\n" });
  box.git("checkout", "-q", "main");
  box.git("merge", "-q", "--no-ff", "-m", `Merge pull request #7 from shop/round\n\nReviewed-by: ${REVIEWER}`, "round");
  const merge = box.git("rev-parse", "HEAD");
  new Claude(box, { headless: true })
    .prompt("Refund late parcels by themselves.")
    .write("pay/refund.js", "export const refundAfterDays = 14;\n");
  const refund = box.commit("Refund");
  box.write("src/config.js", "export const pageSize = 25;\n");
  box.git("add", "-A");
  box.git("why", "capture", "-m", "Five rows of five fill the screen.");
  const page = box.commit("Page");
  return { box, agent, round, merge, refund, page };
}

export const reported = (box, ...args) => expectValid("report", box.whyJson("report", ...args));
