import type { Spend } from "../../llm/spend.ts";
import { counted } from "../../support/text.ts";

export function dollars(amount: number): string {
  return `$${amount.toFixed(amount > 0 && amount < 0.1 ? 4 : 2)}`;
}

export function spendLine({ calls, tokens, dollars: amount, unpricedTokens }: Spend): string {
  const unknown = unpricedTokens > 0 ? ` and an unknown price for ${counted(unpricedTokens, "token")}` : "";
  const cost = tokens > 0 && unpricedTokens === tokens ? "price unknown" : dollars(amount) + unknown;
  return `${counted(calls, "call")}, ${counted(tokens, "token")}, ${cost}`;
}
