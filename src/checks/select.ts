import { UsageError } from "../support/errors.ts";
import type { Check } from "./check.ts";
import type { Committer } from "./committer.ts";

/** Those `named`, whoever they are for, or else the committer's. */
export function selectChecks(checks: readonly Check[], committer: Committer, named: readonly string[] = []): Check[] {
  const names = checks.map(({ name }) => name);
  const unknown = named.find((name) => !names.includes(name));
  if (unknown) throw new UsageError(`there is no check '${unknown}'`, `there are: ${names.join(", ") || "none"}`);
  return checks.filter((check) => (named.length > 0 ? named.includes(check.name) : check.for.includes(committer)));
}
