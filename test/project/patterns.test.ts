// Patterns read text that anyone may have written, inside a commit that must not stall.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { analyse } from "scslre";
import { parseAst } from "vite";
import { expect, test } from "vitest";
import { projectRoot } from "../support/sandbox.ts";

function patternsIn(node) {
  if (node?.regex) return [{ source: node.regex.pattern, flags: node.regex.flags }];
  return node && typeof node === "object" ? Object.values(node).flatMap(patternsIn) : [];
}

const isExponential = (pattern) =>
  analyse(pattern, { reportTypes: { Move: false } }).reports.some(({ exponential }) => exponential);

test("the check knows a pattern that backtracks exponentially", () => {
  expect(isExponential(/^(?:\w+ ?)+:/)).toBe(true);
});

test("no pattern in the source backtracks exponentially", () => {
  const patterns = ["src", "providers"].flatMap((top) =>
    readdirSync(join(projectRoot, top), { recursive: true })
      .filter((name) => name.endsWith(".ts"))
      .flatMap((name) => {
        const { code } = transformSync(readFileSync(join(projectRoot, top, name), "utf8"), { loader: "ts" });
        return patternsIn(parseAst(code)).map((pattern) => ({ name, ...pattern }));
      }),
  );
  expect(patterns.length).toBeGreaterThan(100);
  expect(patterns.filter(isExponential).map(({ name, source }) => `${name}: ${source}`)).toEqual([]);
});
