// All that a commit needs to know of plans. It loads no parser.
import { PLANS_DIR } from "../paths.ts";

/** Each is also the attribute by which an entry names one, and the command that keeps it. */
export const PLAN_KINDS = ["plan", "debug"] as const;
export type PlanKind = (typeof PLAN_KINDS)[number];

export const KIND_NOUNS: Record<PlanKind, string> = { plan: "plan", debug: "investigation" };

const LONGEST_NAME = 80;

export function planFolder(name: string): string {
  return `${PLANS_DIR}/${name}`;
}

export function planFile(name: string): string {
  return `${planFolder(name)}/plan.md`;
}

export function planNamedBy(file: string): string | undefined {
  const name = file.slice(PLANS_DIR.length + 1, file.lastIndexOf("/"));
  return isPlanName(name) && planFile(name) === file ? name : undefined;
}

/** Safe as a folder's name on every system, and as an argument. */
export function isPlanName(name: string): boolean {
  return (
    /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.-]*$/u.test(name) && !/\.$|^(?:con|prn|aux|nul|(?:com|lpt)\d)(?:\.|$)/i.test(name)
  );
}

/** "Rate limits!" becomes "rate-limits". Empty if nothing is left. */
export function slugOf(text: string): string {
  const words =
    text
      .normalize("NFC")
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return [...words.join("-")].slice(0, LONGEST_NAME).join("").replace(/-$/, "");
}
