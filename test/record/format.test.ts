import fc from "fast-check";
import { format } from "prettier";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { expect, test } from "vitest";
import { withEntries, withoutEntries } from "../../src/record/edit.ts";
import { entryJson } from "../../src/record/json.ts";
import { bullets, prose, quote } from "../../src/record/markdown.ts";
import { parseRecord } from "../../src/record/parse.ts";
import { fragmentFolder, recordFile, sourceOf } from "../../src/record/paths.ts";
import { createEntry, prependEntries } from "../../src/record/render.ts";
import { decodeText } from "../../src/support/text.ts";

const PIECES = [
  ...[
    "\n",
    "\n",
    "\n\n",
    " ",
    " ",
    "word",
    "snake_case",
    "größe",
    "`",
    "`code`",
    "```",
    "~~~",
    "\\",
    "*",
    "**",
    "_",
    "|",
    "$",
  ],
  ...[
    "# ",
    "### Prompt",
    "- ",
    "1. ",
    "> ",
    "===",
    "---",
    "    ",
    "[a](b)",
    "![a](b)",
    "[a]: b",
    "&lt;",
    "&#35;",
    "\r",
    '"',
  ],
  ...["<script>", "<!--", "-->", "--!>", "<!-- abcd -->", "<!-- /why:entry -->", "\x1b[31m", "\u202e", "<<<<<<< x"],
  '<!-- why:entry session="x" date="2020-01-01T00:00:00Z" tool="x" -->',
];
const hostile = fc.array(fc.constantFrom(...PIECES), { maxLength: 14 }).map((pieces) => pieces.join(""));

function entryOf(words: string, day = 1) {
  return createEntry("a.js", {
    attributes: { session: `s${words}`, date: `2026-01-${`${day}`.padStart(2, "0")}T00:00:00Z`, tool: "codex" },
    title: `T ${words}`,
    sections: [
      { name: "Prompt", markdown: quote(`P ${words}`) },
      { name: "Reasoning", markdown: prose(words) },
      { name: "Changes", markdown: bullets([`${words} C`]) },
    ],
  });
}

function nodesOf(markdown: string) {
  const all = (node) => [node, ...(node.children ?? []).flatMap(all)];
  return all(unified().use(remarkParse).use(remarkGfm).parse(markdown));
}

test("whatever the words, an entry reads back as itself and as nothing more", () => {
  const holds = fc.property(hostile, (words) => {
    const entry = entryOf(words);
    const { entries, damage } = parseRecord(prependEntries([entry]));
    expect(damage).toEqual([]);
    expect(entries.map((read) => entryJson(read, "a.js"))).toEqual([entryJson(entry, "a.js")]);
    expect(entry.source).not.toMatch(/[^\P{Cc}\n\t]|\u202e/u);
  });
  fc.assert(holds, { seed: 1, numRuns: 1500 });
});

test("whatever the words, a Markdown renderer sees only text", () => {
  const allowed = ["root", "heading", "paragraph", "text", "blockquote", "list", "listItem", "inlineCode", "html"];
  const holds = fc.property(hostile, (words) => {
    const entry = entryOf(words);
    const nodes = nodesOf(entry.source);
    expect(nodes.filter(({ type }) => !allowed.includes(type))).toEqual([]);
    expect(nodes.filter(({ type }) => type === "heading")).toHaveLength(1 + entry.sections.length);
    for (const { value } of nodes.filter(({ type }) => type === "html"))
      expect(value).toMatch(/^(?:\s*<!-- [^<>]* -->)+$/);
  });
  fc.assert(holds, { seed: 2, numRuns: 1000 });
});

test("a record reads the same after prettier, and in every encoding that editors save", async () => {
  const entries = [
    entryOf("Keep a_b, 2 * 3 and <b> as `they_are`.\n\n- one\n- two\n- three\n- four\n\nDone #1", 2),
    entryOf("plain"),
  ];
  const text = prependEntries(entries);
  const read = (saved: string) => parseRecord(saved).entries.map((entry) => entryJson(entry, "a.js"));
  expect(read(await format(text, { parser: "markdown" }))).toEqual(read(text));
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
  for (const bytes of [
    Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    utf16,
    Buffer.from(utf16).swap16(),
    utf16.subarray(2),
  ]) {
    expect(read(decodeText(bytes))).toEqual(read(text));
  }
});

test("a record pasted from a web page, with no-break spaces, keeps its titles and sections", () => {
  const text = prependEntries([entryOf("Round the total", 2), entryOf("Show fifty products")]);
  const read = (saved) =>
    JSON.stringify(parseRecord(saved).entries.map(({ attributes, title, sections }) => [attributes, title, sections]));
  expect(read(text)).toContain("Round the total");
  expect(read(text.replaceAll(" ", "\u00a0")).replaceAll("\u00a0", " ")).toBe(read(text));
});

test("adding entries keeps the file newest first, and removing them gives it back", () => {
  const days = fc.uniqueArray(fc.integer({ min: 1, max: 28 }), { maxLength: 8 });
  const holds = fc.property(days, fc.nat(8), (all, cut) => {
    const entries = all.map((day) => entryOf(`day ${day}`, day));
    const before = withEntries("", entries.slice(0, cut));
    const after = withEntries(before, entries);
    expect(after).toBe(prependEntries(entries.toSorted((a, b) => b.attributes.date.localeCompare(a.attributes.date))));
    expect(withoutEntries(after, new Set(entries.slice(cut).map(({ id }) => id)))).toBe(before);
  });
  fc.assert(holds, { seed: 1, numRuns: 200 });
});

test("no two source paths share a record, and no record is in the way of another", () => {
  const names = fc.constantFrom(
    "a",
    "a.md",
    "a.md_",
    "a.md.d",
    "a.md.d_",
    "_plans",
    "_plans_",
    "config",
    "_sessions",
    "b.MD",
  );
  const path = fc.array(names, { minLength: 1, maxLength: 3 }).map((segments) => segments.join("/"));
  const holds = fc.property(path, path, (one, other) => {
    expect(sourceOf(recordFile(one))).toBe(one);
    expect(sourceOf(`${fragmentFolder(one)}/20260101T000000Z-abc.md`)).toBe(one);
    for (const taken of [recordFile(other), fragmentFolder(other), ".why/config", ".why/_plans", ".why/_sessions"]) {
      expect(recordFile(one).startsWith(`${taken}/`)).toBe(false);
    }
  });
  fc.assert(holds, { seed: 1, numRuns: 1000 });
});
