import { InvalidArgumentError } from "commander";
import { isMode } from "../record/entry.ts";

/** Parses an option that may be given several times. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function modes(value: string, earlier?: string[]): string[] {
  if (!isMode(value)) throw new InvalidArgumentError("Use hitl or autonomous.");
  return repeated(value, earlier);
}

export function count(value: string): number {
  if (!/^[1-9]\d{0,8}$/.test(value)) throw new InvalidArgumentError("Use a whole number from 1 up.");
  return Number(value);
}
