import fc from "fast-check";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { expect, test } from "vitest";
import { parseContext, renderContext } from "../../src/decisions/whyspec/context.ts";
import { prose } from "../../src/record/markdown.ts";
import { PlanDraft } from "../../src/record/plan/draft.ts";
import { withField } from "../../src/record/plan/front-matter.ts";
import { oneLine } from "../../src/support/text.ts";

const PIECES = [
  ..." \n#*_`|<>[]\\&:-—",
  "word",
  "Größe",
  "## Tasks",
  "- [x] ",
  "Choice: ",
  "<!--",
  "-->",
  "```",
  "---",
  "<b>",
  "</decisions>",
  "&lt;",
  "1. ",
  "\x1b[31m",
];
const words = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 6 })
  .chain((pieces) => fc.nat(pieces.length).map((at) => pieces.toSpliced(at, 0, "text").join("")));
const typesIn = (node) => [node.type, ...(node.children ?? []).flatMap(typesIn)];
const SEEDED = { seed: 11, numRuns: 250 };

test("any words come back as they were given, and make no structure", () => {
  const property = fc.property(fc.array(words, { minLength: 7, maxLength: 7 }), (all) => {
    const [title, intent, question, choice, reason, task, evidence] = all;
    const draft = PlanDraft.blank("a", "plan", title, undefined);
    draft.append("intent", prose(intent));
    draft.addItems("planned", [question], true);
    draft.addItems("tasks", [task], true);
    draft.addItems("risks", [task]);
    draft.addBlock("decisions", draft.plan.decisions[0].question, [
      ["Choice", choice],
      ["Reason", reason],
    ]);
    draft.addBlock("hypotheses", question, [["Status", "untested"]]);
    draft.updateHypothesis(0, "confirmed", [["Evidence", evidence]]);
    draft.tick("tasks", 0);
    expect(draft.plan).toMatchObject({
      title: oneLine(title),
      decisions: [{ question: oneLine(question), choice: oneLine(choice), reason: oneLine(reason), surprise: false }],
      tasks: [{ text: oneLine(task), done: true }],
      risks: [oneLine(task)],
      hypotheses: [{ status: "confirmed", evidence: [oneLine(evidence)] }],
    });
    const types = typesIn(
      unified()
        .use(remarkParse)
        .use(remarkGfm)
        .parse(draft.text.replace(/^---.*?---/s, "")),
    );
    expect(types.filter((type) => ["html", "code", "table", "link", "blockquote"].includes(type))).toEqual([]);
    expect(types.filter((type) => type === "heading")).toHaveLength(11);
  });
  fc.assert(property, SEEDED);
});

test("so do those of a WhySpec context", () => {
  const line = words.map((text) => `a ${oneLine(text).replace(/—|--/g, "")} z`.replace(/ +/g, " "));
  const parts = fc.array(fc.array(line, { minLength: 2, maxLength: 3 }), { maxLength: 2 });
  const lines = fc.array(line, { maxLength: 2 });
  const texts = Object.fromEntries(
    ["title", "story", "reasoning", "agent", "tags", "verification", "risks"].map((key) => [key, line]),
  );
  const contexts = fc.record({
    ...texts,
    decisions: parts,
    surprises: parts,
    rejected: lines,
    tradeoffs: lines,
    files: lines,
    header: fc.constant([["Change", "a"]]),
  });
  fc.assert(
    fc.property(contexts, (context) => void expect(parseContext(renderContext(context))).toEqual({ ...context })),
    SEEDED,
  );
});

test.each([
  ["# A\n", "---\nstatus: closed\n---\n\n# A\n"],
  ["---\n---\n", "---\nstatus: closed\n---\n"],
  ["---\nstatus: 'open' # c\nb: 1\n---", "---\nstatus: closed # c\nb: 1\n---"],
  ["---\n{ status: open }\n---\n", "---\n{ status: closed }\n---\n"],
  ["---\nb: |\n  status: open\n---\n", "---\nb: |\n  status: open\nstatus: closed\n---\n"],
])("a key is set in %j", (text, changed) => {
  expect(withField("plan.md", text, "status", "closed")).toBe(changed);
});
