import { expectValid } from "../support/schemas.ts";

export const PLAN = ".why/_plans/rounding/plan.md";

export const plan = (box, ...args) => expectValid("plan", JSON.parse(box.git("why", "plan", ...args, "--json")));
export const debug = (box, ...args) => expectValid("debug", box.whyJson("debug", ...args));

export function startPlan(box) {
  return plan(
    box,
    ...["new", "Rounding", "--intent", "Invoices are a cent off.", "--constraint", "Stored prices stay as they are"],
    ...["--decision", "Where do we round?", "--decision", "Which way do halves go?"],
    ...["--question", "Do refunds round too?", "--task", "Round the total", "--task", "Tell finance"],
  );
}

export const DECIDE = [
  ...["decide", "1", "--choice", "Once, on the total", "--reason", "per-line errors compound on wholesale orders"],
  ...["--rejected", "Integer cents: needs a migration", "--tradeoff", "Lines may not add up", "--path", "src/cart.js"],
];
