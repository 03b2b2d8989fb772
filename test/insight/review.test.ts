import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { describe, expect, test } from "vitest";
import { Claude } from "../support/claude.ts";
import { addCommits, historyOf, lines } from "../support/history.ts";
import { serveModel } from "../support/model.ts";
import { expectValid } from "../support/schemas.ts";
import { CART, entriesAt, shopWithEdit, statusOf, trailersOf, twoCommits } from "../support/shop.ts";

const reviewed = (box, ...args) => expectValid("review", box.whyJson("review", ...args));
const stage = (box, files) => {
  for (const [path, text] of Object.entries(files)) box.write(path, text);
  box.git("add", "-A");
};

describe("review", () => {
  test("shows the entry behind a line that is rewritten, and none for lines that are kept or only indented", () => {
    const { box } = twoCommits();
    const round = entriesAt(box).at(-1);
    stage(box, {
      "src/cart.js": CART.replace(
        "  return cart.items.map((item) => item.name).join",
        "\treturn cart.items.map((item) => item.name).toSorted().join",
      ),
    });
    const before = statusOf(box);
    expect(reviewed(box)).toMatchObject({
      range: { tip: null },
      undone: [{ places: [{ path: "src/cart.js", lines: [4] }], entry: { id: round.id }, subject: "Round" }],
      own: { entries: [], lines: { added: 2, agent: 0 } },
    });
    expect(box.why("review").stdout).toContain(
      "Reasoning   The total drifted because floating point prices were summed without rounding.",
    );
    expect(statusOf(box)).toBe(before);
  });

  test("shows Lore's directives that still hold, or else the message, through a rename and a deletion", () => {
    const lore =
      "Constraint: the gateway allows nine\nRejected: a queue | too slow\nDirective: never raise it\nDirective: [until:2020-01] old\nDirective: [until:2999-01-01] ask first";
    const { box, hashes } = historyOf([
      {
        message: "Fill the pool\n\nConnections were slow to open.",
        files: { "pool.js": lines(20, "pool"), "cap.js": "" },
      },
      { message: `Cap bursts\n\n${lore}`, files: { "cap.js": "cap = 9;\n" } },
      { message: "Rework", files: { "cap.js": null, "pool.js": null, "net/pool.js": lines(18, "pool") } },
    ]);
    expect(reviewed(box, "HEAD").undone).toMatchObject([
      {
        ...{
          commit: hashes[1],
          message: null,
          constraints: ["the gateway allows nine"],
          rejected: ["a queue | too slow"],
        },
        directives: ["never raise it", "[until:2999-01-01] ask first"],
      },
      { commit: hashes[0], message: "Connections were slow to open.", places: [{ path: "pool.js", lines: [19, 20] }] },
    ]);
    expect(reviewed(box, "HEAD~3")).toMatchObject({ range: { base: null }, files: [{ status: "added" }], undone: [] });
  });

  test("a branch is compared with where it left main, and has its own reasons and shares", () => {
    const { box } = shopWithEdit();
    box.git("checkout", "-qb", "work");
    box.git("add", "-A");
    expect(reviewed(box).own).toMatchObject({
      commits: [{ commit: null, agents: ["claude-code"] }],
      entries: { length: 1 },
      lines: { agent: 1 },
    });
    box.commit("Round");
    new Claude(box, { headless: true, start: Date.now() - 30_000 })
      .prompt("Page by fifty.")
      .edit("src/config.js", "20", "50");
    box.commit("Fifty");
    box.commit("Note", { "NOTES.md": "One.\n\nTwo.\n" });
    box.git("checkout", "-q", "main");
    box.commit("Elsewhere", { "other.js": "1\n" });
    expect(box.why("review")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("nothing is staged, and HEAD has no commit that main lacks"),
    });
    const named = reviewed(box, "main...work");
    box.git("checkout", "-q", "work");
    expect(reviewed(box).own).toEqual(named.own);
    expect(named).toMatchObject({
      files: { length: 3 },
      own: { lines: { added: 4, agent: 2, autonomous: 1 }, entries: { length: 2 } },
    });
    expect(box.why("review").stdout.replace(/\s+/g, " ")).toContain(
      "3 commits. Agents are on record for 50% of the lines, and for 25% with no person present. Commits by an agent: 2; autonomous: 1.",
    );
    expect(box.why("review", "--", "--output=x..main").stderr).toContain("is not a commit");
  });

  test("names risky files, missing companions and who knows the code, as of the base", () => {
    const { box } = historyOf(
      Array.from({ length: 6 }, (_, at) => ({
        message: `Extend the schema to ${at}`,
        author: at < 5 ? "Ann <ann@example.com>" : undefined,
        files: {
          "schema.sql": lines(at + 1, "column"),
          ...(at > 0 && { "types.ts": `${at}\n` }),
          ...(at < 2 && { "rare.md": `${at}\n` }),
        },
      })),
    );
    stage(box, { "schema.sql": lines(9, "column") });
    expect(reviewed(box)).toMatchObject({
      risky: [{ path: "schema.sql", level: "high", changes: 6 }],
      missing: [{ path: "types.ts", with: "schema.sql", together: 5 }],
      experts: [{ name: "Ann" }],
    });
    box.commit("More", { "types.ts": "9\n" });
    expect(reviewed(box, "HEAD^..")).toMatchObject({
      risky: [{ changes: 6 }, {}],
      missing: [],
      experts: [{ name: "Ann" }],
    });
  });

  test("in a shallow clone, the oldest commit is not given as the reason for older lines", () => {
    const { box, hashes } = historyOf([
      { message: "Cap bursts", files: { "cap.js": "cap = 9;\n" } },
      { message: "Add a note\n\nDirective: keep it short", files: { "note.md": "Note\n" } },
    ]);
    stage(box, { "cap.js": "cap = 10;\n" });
    const first = box.git("rev-list", "--max-parents=0", "HEAD");
    box.write(".git/shallow", `${first}\n`);
    expect(reviewed(box, first).range.base).toBeNull();
    expect(reviewed(box).undone).toMatchObject([{ commit: hashes[0] }]);
    box.write(".git/shallow", `${hashes[1]}\n`);
    expect(reviewed(box)).toMatchObject({ undone: [], warnings: [expect.stringContaining("shallow")] });
    expect(box.why("review", "--markdown").stdout).toMatch(
      /incomplete\n\n- this clone is shallow.*No reason was found/s,
    );
    expect(box.why("review", "HEAD")).toMatchObject({ status: 1, stderr: expect.stringContaining("--unshallow") });
  });

  test("says why a change of generated files alone has nothing to review", () => {
    const { box } = historyOf([{ message: "Lock", files: { "package-lock.json": "{}\n" } }]);
    expect(box.why("review", "HEAD").stdout).toMatch(/No file to review.*generated/s);
  });

  test("in Markdown, history's words stay words and call on nobody", () => {
    const hostile =
      "<img src=x> [a](http://e.example) **b** `c` @team #12 https://e.example www.e.example a@e.example ~~d~~ <!-- &amp;";
    const { box } = historyOf([{ message: `# ${hostile}\n\n1. ${hostile}`, files: { "a`b.js": "one\n" } }]);
    addCommits(
      box,
      Array.from({ length: 5 }, (_, at) => ({
        message: `Grow ${at}`,
        files: { "a`b.js": `one\n${lines(at + 1, "x")}` },
      })),
    );
    stage(box, { "a`b.js": lines(5, "x") });
    const markdown = box.why("review", "--markdown").stdout;
    const flat = (node) => [node, ...(node.children ?? []).flatMap(flat)];
    const [, marker, ...nodes] = flat(unified().use(remarkParse).use(remarkGfm).parse(markdown));
    expect(marker.value).toBe("<!-- git-why -->");
    expect([...new Set(nodes.map(({ type }) => type))].sort()).toEqual([
      "heading",
      "inlineCode",
      "list",
      "listItem",
      "paragraph",
      "strong",
      "text",
    ]);
    const words = nodes.map(({ value = "" }) => value).join("");
    expect(words.replaceAll("\u200b", "")).toContain(`1. ${hostile}`);
    expect(words).toContain("a`b.js");
    expect(words).not.toMatch(/@team|#12/);
  });
});

describe("message", () => {
  test.for([
    ["Cap bursts, e.g. from the U.S. Army. It fell over.", "Cap bursts, e.g. from the U.S. Army"],
    ["Prefer polling vs. Webhooks. It fell over.", "Prefer polling vs. Webhooks"],
    ["Cap bursts in cap.c. It fell over.", "Cap bursts in cap.c"],
  ])("an abbreviation does not end the subject: %s", ([reason, subject]) => {
    const { box } = historyOf([]);
    stage(box, { "cap.js": "cap = 9;\n" });
    box.git("why", "capture", "-m", reason);
    expect(box.why("message").stdout).toBe(`${subject}\n\nIt fell over.\n`);
  });

  test.for([
    [["Add the till", "Open the shop"], /^Round the cart total to whole cents$/],
    [
      ["feat(basket): add it", "fix(basket): mend it", "docs: say it"],
      /^feat\(basket\): round the cart total to whole cents$/,
    ],
    [["cart: Add it.", "cart: Mend it.", "till: Open it."], /^cart: Round the cart total to whole cents\.$/],
  ])("follows the style of %s, and git commits it as it is", ([subjects, expected]) => {
    const { box } = shopWithEdit();
    box.git("stash", "-q");
    addCommits(
      box,
      subjects.map((message, at) => ({
        message,
        time: Math.floor(Date.now() / 1000) - 900 + at,
        files: { "src/cart.js": CART + "\n".repeat(subjects.length - at - 1) + (at === 0 ? "\n" : "") },
      })),
    );
    box.git("stash", "pop", "-q");
    box.git("add", "-A");
    const { subject, message, from } = expectValid("message", box.whyJson("message"));
    expect([subject, from]).toEqual([expect.stringMatching(expected), "session"]);
    box.run("sh", ["-c", "git why message | git commit -qF -"]);
    expect(box.git("log", "-1", "--format=%B")).toBe(message);
    expect(trailersOf(box)).toMatch(/^Agent: claude-code\nMode: hitl\nWhat: .+\nWhy: .*drifted.*$/);
  });

  test("comes from a stated reason, or from the diff only with a model", async () => {
    const { box } = historyOf([]);
    expect(box.why("message").stderr).toContain("nothing is staged");
    stage(box, { "cap.js": `cap = 9;\n${"MIIEvQ1a".repeat(8)}\n`, ".env": "COLOUR=mauve\n" });
    expect(box.why("message")).toMatchObject({ status: 1, stderr: expect.stringContaining("set why.model") });
    const { script, sent } = await serveModel(box);
    script({ say: "**What:** cap bursts at nine [skip ci] now\nWhy: unknown" });
    expect(box.why("message").stdout).toBe(
      "Cap bursts at nine (skip/ci) now\n\nWhat: cap bursts at nine (skip/ci) now (model-written)\n",
    );
    expect(sent()).toContain("cap = 9");
    expect(sent()).not.toMatch(/mauve|MIIE/);
    box.git("why", "capture", "-m", "Cap bursts. The gateway allows only nine.");
    expect(box.whyJson("message")).toMatchObject({
      from: "stated",
      message: "Cap bursts\n\nThe gateway allows only nine.\n",
    });
  });
});
