import fc from "fast-check";
import { expect, test } from "vitest";
import { patchEdits } from "../../providers/support/patch.ts";

const text = fc.string({ unit: fc.constantFrom("+", "-", "*** ", "@@", " ", "a", "é"), maxLength: 4 });
const hunk = fc.array(fc.tuple(fc.constantFrom("+", "-", " "), text));

test("a patch gives each file its own added and removed lines, whatever they start with", () => {
  const property = fc.property(fc.array(hunk), fc.constantFrom("\n", "\r\n"), (files, end) => {
    const sections = files.flatMap((lines, at) => [
      `*** Update File: ${at}.js`,
      "@@",
      ...lines.map((line) => line.join("")),
    ]);
    const side = (lines, sign) => lines.flatMap(([mark, line]) => (mark === sign ? `${line}\n` : [])).join("");
    const patch = ["*** Begin Patch", ...sections, "*** End Patch"].join(end);
    expect(patchEdits({ id: "1", time: 0, cwd: "/r" }, patch)).toMatchObject(
      files.map((lines, at) => ({ path: `/r/${at}.js`, added: side(lines, "+"), removed: side(lines, "-") })),
    );
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});
