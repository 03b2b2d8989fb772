import { entriesAt, shop, trailersOf } from "./shop.ts";

/** Plays a conversation that ends in an edit of the cart, and gives what was recorded of it. */
export function told(before, after = (agent) => agent, subject = "wip") {
  const { box, agent } = shop();
  after(before(agent).edit("src/cart.js", "return sum;", "return roundToCents(sum);"));
  box.commit(subject);
  const [, , What, Why] = trailersOf(box)
    .split("\n")
    .map((line) => line.replace(/^\w+: /, ""));
  return { ...entriesAt(box)[0], What, Why };
}

/** What is recorded when the agent does as asked and closes with this reply. */
export function closing(reply, subject = "wip") {
  return told(
    (agent) => agent.prompt("Round the cart total to cents."),
    (agent) => agent.say(reply),
    subject,
  );
}
