import { readdirSync } from "node:fs";
import { expect } from "vitest";
import { QAC, recordedPaths, statusOf, trailersOf } from "./shop.ts";

export const CART_RECORD = ".why/src/cart.js.md";

export function expectRecorded(box, paths = ["src/cart.js"], status = "") {
  expect(recordedPaths(box)).toEqual(paths);
  expect(trailersOf(box)).toMatch(QAC);
  expect(statusOf(box)).toBe(status);
  expect(readdirSync(box.git("rev-parse", "--absolute-git-dir")).filter((name) => name.startsWith("why-"))).toEqual([]);
}
