// Patterns read text that anyone may have written, inside a commit that must not stall.
import { transformSync } from "esbuild";
import { analyse } from "scslre";
import { parseAst } from "vite";
import { expect, test } from "vitest";
import { sources } from "../support/sources.ts";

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
  const patterns = sources.flatMap(({ file, text }) => {
    const { code } = transformSync(text, { loader: "ts" });
    return patternsIn(parseAst(code)).map((pattern) => ({ name: file, ...pattern }));
  });
  expect(patterns.length).toBeGreaterThan(100);
  expect(patterns.filter(isExponential).map(({ name, source }) => `${name}: ${source}`)).toEqual([]);
});
