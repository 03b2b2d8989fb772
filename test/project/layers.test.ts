import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { projectRoot } from "../support/sandbox.ts";
import { sources } from "../support/sources.ts";

/** A folder may import from itself and from those in earlier rows. */
const LAYERS = [
  ["providers"],
  ["src/support"],
  ["src/git"],
  ["src/config"],
  ["src/record", "src/plugins", "src/llm"],
  ["src/capture", "src/explain"],
  ["src/history", "src/checks", "src/report"],
  ["src/insight", "src/decisions"],
  ["src/setup"],
  ["src/mcp"],
  ["src/cli"],
];

const folderOf = (file: string) => LAYERS.flat().find((folder) => file.startsWith(`${folder}/`));
const rankOf = (file: string) => LAYERS.findIndex((row) => row.includes(folderOf(file)));

test("imports point one way", () => {
  expect(sources.filter(({ file }) => rankOf(file) < 0)).toEqual([]);
  const imports = sources.flatMap(({ file, text }) => {
    const targets = [...text.matchAll(/(?:from |import\()"(\.[^"]+\.ts)"/g)];
    return targets.map(([, path]) => [file, relative(projectRoot, join(projectRoot, dirname(file), path))]);
  });
  expect(imports.length).toBeGreaterThan(sources.length);
  expect(imports.filter(([from, to]) => folderOf(from) !== folderOf(to) && rankOf(to) >= rankOf(from))).toEqual([]);
});

test("only src/git starts git", () => {
  const starters = sources.filter(({ text }) => /\(\s*"git",|simple-git/.test(text));
  expect([...new Set(starters.map(({ file }) => folderOf(file)))]).toEqual(["src/git"]);
});
