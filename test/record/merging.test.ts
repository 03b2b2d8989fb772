import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ATTRIBUTES_TEXT } from "../../src/capture/companions.ts";
import { bullets, prose, quote } from "../../src/record/markdown.ts";
import { ATTRIBUTES_FILE } from "../../src/record/paths.ts";
import { createEntry, prependEntries } from "../../src/record/render.ts";
import { Claude } from "../support/claude.ts";
import { Sandbox } from "../support/sandbox.ts";
import { expectValid } from "../support/schemas.ts";
import { entriesAt, shopWithEdit, statusOf } from "../support/shop.ts";

const lines = (count: number, gap: string) =>
  Array.from({ length: count }, (_, at) => `Step ${at} of the same plan.`).join(gap);
const words = fc.constantFrom(
  "yes",
  "continue",
  lines(3, "\n"),
  lines(4, "\n"),
  lines(12, "\n"),
  lines(7, "\n\n"),
  lines(30, "\n- "),
);
const drafts = (minLength: number) => fc.array(fc.tuple(words, words, fc.boolean()), { minLength, maxLength: 3 });

describe("entries stay whole in a clone that never ran init", () => {
  test.for([
    ["merge", ["merge", "-q", "--no-edit", "theirs"]],
    ["rebase", ["rebase", "-q", "theirs"]],
  ])("through git %s", ([, command]) => {
    // Each file is a case of its own, so that one run of git tries them all.
    const cases = fc.sample(fc.record({ base: drafts(0), ours: drafts(1), theirs: drafts(1) }), {
      seed: 1,
      numRuns: 150,
    });
    const box = Sandbox.create();
    const written: string[] = [];
    const commitSide = (side: string) => {
      for (const round of [0, 1, 2]) {
        for (const [at, sides] of cases.entries()) {
          const [prompt, reasoning, sameTitle] = sides[side][round] ?? [];
          if (!prompt) continue;
          const entry = createEntry(`f${at}`, {
            attributes: { session: `${side}${round}`, date: "2026-01-01T00:00:00Z", tool: "codex" },
            title: sameTitle ? "The same title" : `${side} ${round}`,
            sections: [
              { name: "Prompt", markdown: quote(prompt) },
              { name: "Reasoning", markdown: prose(reasoning) },
              { name: "Changes", markdown: bullets(["Edit f — line 1"]) },
            ],
          });
          const file = `.why/f${at}.md`;
          box.write(file, prependEntries([entry], box.exists(file) ? box.read(file) : ""));
          written.push(entry.source);
        }
        box.commit(`${side} ${round}`, { [ATTRIBUTES_FILE]: ATTRIBUTES_TEXT });
      }
    };
    commitSide("base");
    box.git("checkout", "-qb", "theirs");
    commitSide("theirs");
    box.git("checkout", "-q", "main");
    commitSide("ours");
    box.git(...command);
    expect(
      entriesAt(box)
        .map(({ source }) => source)
        .sort(),
    ).toEqual(written.sort());
  });
});

describe("the fragments layout", () => {
  function twoBranches() {
    const { box } = shopWithEdit();
    expect(expectValid("init", box.whyJson("init", "--layout", "fragments")).changed).toEqual([".why/config"]);
    box.git("add", ".why");
    box.git("commit", "-qm", "Use fragments");
    box.git("checkout", "-qb", "round");
    box.commit("Round");
    box.git("checkout", "-q", "main");
    new Claude(box, { start: Date.now() - 9000 })
      .prompt("Sort the names.")
      .edit("src/cart.js", '.join(", ")', '.toSorted().join(", ")');
    box.commit("Sort");
    // As on GitHub.
    box.write(".git/info/attributes", "* !merge\n");
    box.git("merge", "-q", "--no-edit", "round");
    return box;
  }

  test("merges without merge=union, and compact folds it without changing an entry", () => {
    const box = twoBranches();
    const read = () => [box.whyJson("show", "src/cart.js").entries, box.whyJson("blame", "src/cart.js").lines];
    const before = read();
    expect(before[0]).toHaveLength(2);
    expect(expectValid("compact", box.whyJson("compact", "--dry-run")).folded).toHaveLength(2);
    expect(statusOf(box)).toBe("");
    box.git("why", "compact");
    box.git("commit", "-qm", "Compact");
    expect(box.git("ls-files", ".why/src")).toBe(".why/src/cart.js.md");
    expect(box.exists(".why/src/cart.js.md.d")).toBe(false);
    expect(entriesAt(box).map(({ id }) => id)).toEqual(before[0].map(({ id }) => id));
    expect(read()).toEqual(before);
    expect(box.whyJson("show", "HEAD").entries).toEqual([]);
  });

  test("compact leaves a fragment that holds more than entries", () => {
    const box = twoBranches();
    const [fragment] = box.git("ls-files", ".why/src").split("\n");
    box.commit("Note", { [fragment]: `${box.read(fragment)}\nA note of my own.\n` });
    expect(box.whyJson("compact").left).toEqual([fragment]);
    expect(box.read(fragment)).toContain("A note of my own.");
  });

  test("init explains the choice on GitHub, and says who can read the records", () => {
    const box = Sandbox.create();
    box.git("remote", "add", "origin", "https://name:hunter2@github.com/acme/shop.git");
    const said = box.git("why", "init");
    expect(said).toMatch(/origin {2}https:\/\/github\.com\/acme\/shop\.git[\s\S]*git why init --layout fragments/);
    expect(said).not.toContain("hunter2");
  });
});
