import { appendFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { quantised } from "../../src/history/models/vector-math.ts";
import { Vectors } from "../../src/history/models/vectors.ts";
import { excerptOf } from "../../src/history/search/excerpt.ts";
import { liveIn, runsOf } from "../../src/history/store/manifest.ts";
import { encodeTable, isCacheDamage, Table } from "../../src/history/store/table.ts";
import { likelyMeant } from "../../src/history/words/spelling.ts";
import { piecesIn } from "../../src/history/words/terms.ts";
import { scratchFolder } from "../support/sandbox.ts";

const SEEDED = { seed: 1, numRuns: 200 };
const name = fc.string({ unit: "grapheme" }).filter((it) => !it.includes("\0"));
const rows = fc.uniqueArray(fc.tuple(name, fc.uint8Array()), { selector: ([key]) => key, maxLength: 400, size: "max" });

test("a table gives back what was put in it, and nothing else", () => {
  const holds = fc.property(rows, (values) => {
    const table = Table.inMemory(encodeTable(values));
    for (const [key, value] of values) expect(table.get(key)?.equals(value)).toBe(true);
    expect(table.get("no such name")).toBeUndefined();
    expect([...table.entries()]).toHaveLength(values.length);
  });
  fc.assert(holds, { ...SEEDED, numRuns: 30 });
});

test("names with the same hash are told apart", () => {
  const table = Table.inMemory(
    encodeTable([
      ["costarring", Buffer.from("a")],
      ["liquid", Buffer.from("b")],
    ]),
  );
  expect(["costarring", "liquid"].map((key) => table.get(key)?.toString())).toEqual(["a", "b"]);
});

test("any changed bit of a table is noticed", () => {
  const bytes = encodeTable(Array.from({ length: 5 }, (_, at) => [`name ${at}`, Buffer.from(`value ${at}`)]));
  for (let bit = 0; bit < bytes.length * 8; bit++) {
    const damaged = Buffer.from(bytes);
    damaged[bit >> 3] ^= 1 << (bit & 7);
    expect(
      () => [...Table.inMemory(damaged).entries()].map(([key]) => Table.inMemory(damaged).get(key)),
      `bit ${bit}`,
    ).toThrow(expect.toSatisfy(isCacheDamage));
  }
});

test("a view's runs stand for its commits", () => {
  const same = fc.property(fc.uint8Array({ max: 1, maxLength: 50 }), (live) => {
    expect(liveIn({ head: "", runs: runsOf(live) }, live.length)).toEqual(live);
  });
  fc.assert(same, SEEDED);
});

test("any one slip in a word is mended", () => {
  const mended = fc.property(fc.stringMatching(/^[a-y]{6,14}$/), fc.nat(), fc.nat(3), (word, place, kind) => {
    const at = place % (word.length - 1);
    const [before, one, two, after] = [word.slice(0, at), word[at], word[at + 1], word.slice(at + 2)];
    const typo = before + [two, `z${two}`, `z${one}${two}`, two + one][kind] + after;
    expect(likelyMeant(typo, (length) => [length === word.length ? `${"z".repeat(length)} ${word}` : ""])).toEqual([
      word,
    ]);
  });
  fc.assert(mended, SEEDED);
});

test("so are two in a long word", () => {
  for (const typo of ["cnofiguratoin", "konfigurasion", "onfiguraton", "confgurration", "xconfigurationx"])
    expect(
      likelyMeant(typo, (length) => [length === 13 ? "contamination configuration" : ""]),
      typo,
    ).toEqual(["configuration"]);
});

test("an excerpt of any text is short, whole and highlights within itself", () => {
  const sound = fc.property(fc.string({ unit: "grapheme", maxLength: 300, size: "max" }), fc.nat(), (text, pick) => {
    const pieces = piecesIn(text);
    const excerpt = excerptOf(text, new Map([[pieces[pick % pieces.length]?.term ?? "none", 1]]), 60);
    expect(excerpt.text.length).toBeLessThanOrEqual(64);
    expect(excerpt.text.isWellFormed()).toBe(true);
    for (const [start, end] of excerpt.highlights) expect(start < end && end <= excerpt.text.length).toBe(true);
  });
  fc.assert(sound, SEEDED);
});

test("the compact vectors find what exact cosines find, also after a write that was cut short", () => {
  const numbers = fc.sample(fc.noBias(fc.integer({ min: -1000, max: 1000 })), { seed: 1, numRuns: 4001 * 96 });
  // Real embeddings share a direction, which is the hard case for signs.
  const [query, ...all] = Array.from({ length: 4001 }, (_, row) =>
    numbers.slice(row * 96, (row + 1) * 96).map((it, at) => it + (at % 3) * 300),
  );
  const dot = (a, b) => a.reduce((sum, it, at) => sum + it * b[at], 0);
  const exact = all
    .map((it, row) => ({ row, cosine: dot(it, query) / Math.sqrt(dot(it, it)) }))
    .sort((a, b) => b.cosine - a.cosine);
  const folder = join(scratchFolder(), "vectors");
  const asRows = (some) => some.map((it) => ({ key: "0".repeat(24), commit: "a".repeat(40), values: quantised(it) }));
  new Vectors(folder).append(asRows(all.slice(0, 1000)));
  appendFileSync(join(folder, "values"), Buffer.alloc(150));
  new Vectors(folder).append(asRows(all.slice(1000)));
  const vectors = new Vectors(folder);
  const nearest = vectors
    .nearest(query, new Int32Array(all.length))
    .slice(0, 12)
    .map(({ row }) => row);
  vectors.close();
  expect(nearest).toEqual(expect.arrayContaining(exact.slice(0, 10).map(({ row }) => row)));
});
