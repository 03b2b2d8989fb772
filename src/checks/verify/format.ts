import { isMode, SPEC_VERSION } from "../../record/entry.ts";
import { groupBy } from "../../support/collections.ts";
import { type Problem, problem } from "./problem.ts";
import type { Side, Version } from "./versions.ts";

const FIX = "Mend the entry; 'git log -p' on that file shows it as it was written.";

/** What the range has damaged or added badly. Faults that the base had already are not its doing. */
export function malformed({ before, after }: { before: Side; after: Side }): Problem[] {
  const old = groupBy(before.damage, ({ message }) => message);
  const damage = [...groupBy(after.damage, ({ message }) => message)].flatMap(([message, all]) =>
    all.length > (old.get(message)?.length ?? 0) ? all : [],
  );
  const known = new Set(before.versions.map(({ print }) => print));
  const badValues = after.versions
    .filter(({ print }) => !known.has(print))
    .flatMap((version) => badValuesOf(version).map((message) => ({ ...version, message })));
  return [...damage, ...badValues].map(({ file, line, message }) =>
    problem("format", message, FIX, { path: file, line }),
  );
}

function badValuesOf({ id, attributes }: Version): string[] {
  // A later version of the format may give them other values.
  if ((attributes.spec ?? SPEC_VERSION) !== SPEC_VERSION) return [];
  const tests: Record<string, (value: string) => boolean> = {
    date: (value) => !Number.isNaN(Date.parse(value)),
    mode: isMode,
    evidence: (value) => ["text", "command", "stated"].includes(value),
  };
  return Object.entries(tests).flatMap(([name, isValid]) => {
    const value = attributes[name];
    return value === undefined || isValid(value) ? [] : `entry ${id} has the bad ${name} '${value}'`;
  });
}
