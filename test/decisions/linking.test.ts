import { expect, test } from "vitest";
import { entriesAt, shop } from "../support/shop.ts";
import { PLAN, plan } from "./support.ts";

/** Commits a new file with a stated reason, and gives the plan that its entry names. */
function linkOf(box, file) {
  box.write(file, "Stated\n");
  box.git("add", "-A");
  box.git("why", "capture", "-m", "A person's reason.");
  box.git("commit", "-qm", "State");
  return entriesAt(box).find(({ path }) => path === file).plan;
}

test("a plan claims work at a rebase's stop and the commit that closes it, but no later edit", () => {
  const { box } = shop();
  plan(box, "new", "rounding");
  box.commit("Plan");
  box.run("git", ["rebase", "--exec", "false", "HEAD^"]);
  expect(box.git("branch", "--show-current")).toBe("");
  expect(plan(box, "show").plan.active).toBe(true);
  expect(linkOf(box, "a.txt")).toBe("rounding");
  box.git("rebase", "--continue");
  plan(box, "close");
  expect(linkOf(box, "b.txt")).toBe("rounding");
  box.write(PLAN, `${box.read(PLAN)}\nA late remark.\n`);
  expect(linkOf(box, "c.txt")).toBeUndefined();
});

test("it is said when an open plan stops being the active one", () => {
  const { box } = shop();
  expect(plan(box, "new", "first").warnings).toEqual([]);
  expect(plan(box, "new", "second").warnings).toEqual([expect.stringContaining("git why plan use first")]);
});
