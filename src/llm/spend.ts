import { join } from "node:path";
import type { ModelSettings } from "../config/models.ts";
import { cacheDir, type Repo } from "../git/repo.ts";
import { UserError } from "../support/errors.ts";
import { readIfPresent } from "../support/files.ts";
import { appendJsonLines, parseJsonLines } from "../support/json-lines.ts";

export type Job = "chat" | "embed";

export interface Tokens {
  input: number;
  output: number;
}

export interface Spend {
  calls: number;
  tokens: number;
  /** Of the calls whose price was known. */
  dollars: number;
  unpricedTokens: number;
}

const PRICE_KEYS: Record<Job, string> = { chat: "why.inputPrice and why.outputPrice", embed: "why.embedPrice" };

/** In dollars, or null when a price is not set. */
export function costOf({ prices }: ModelSettings, job: Job, { input, output }: Tokens): number | null {
  const [perInput, perOutput] = job === "embed" ? [prices.embed, 0] : [prices.input, prices.output];
  return perInput === undefined || perOutput === undefined ? null : (input * perInput + output * perOutput) / 1e6;
}

/** A rule of thumb: four ASCII characters, or one other, to a token. */
export function likelyTokens(text: string): number {
  const others = text.match(/[^\0-\x7f]/g)?.length ?? 0;
  return Math.ceil((text.length - others) / 4) + others;
}

/** Counts what a run spends, and holds it under a budget. */
export class Meter {
  readonly spent: Spend = { calls: 0, tokens: 0, dollars: 0, unpricedTokens: 0 };
  private held = 0;

  constructor(
    private readonly repo: Repo,
    private readonly settings: ModelSettings,
    private readonly budget?: number,
  ) {}

  /** Sets aside the most that a call can cost, and gives the function that frees it. Nothing if it does not fit. */
  hold(job: Job, most: Tokens): (() => void) | undefined {
    const cost = costOf(this.settings, job, most);
    if (this.budget !== undefined && cost === null)
      throw new UserError("a budget needs prices", { hint: `set ${PRICE_KEYS[job]}, in dollars for a million tokens` });
    if (this.spent.dollars + this.held + (cost ?? 0) > (this.budget ?? Number.POSITIVE_INFINITY)) return undefined;
    this.held += cost ?? 0;
    return (): void => {
      this.held -= cost ?? 0;
    };
  }

  charge(job: Job, model: string, tokens: Tokens): void {
    const line = { date: new Date().toISOString(), model, ...tokens, dollars: costOf(this.settings, job, tokens) };
    addTo(this.spent, line);
    try {
      appendJsonLines(ledgerOf(this.repo), [line]);
    } catch {
      // Asking works with .git read-only.
    }
  }
}

/** All that this clone has spent since its cache was made. */
export function totalSpend(repo: Repo): Spend {
  const total: Spend = { calls: 0, tokens: 0, dollars: 0, unpricedTokens: 0 };
  for (const line of parseJsonLines(readIfPresent(ledgerOf(repo))?.toString() ?? "")) addTo(total, line);
  return total;
}

function addTo(spend: Spend, { input, output, dollars }: Record<string, unknown>): void {
  const tokens = Number(input) + Number(output) || 0;
  spend.calls++;
  spend.tokens += tokens;
  if (typeof dollars === "number") spend.dollars += dollars;
  else spend.unpricedTokens += tokens;
}

function ledgerOf(repo: Repo): string {
  return join(cacheDir(repo), "spend");
}
