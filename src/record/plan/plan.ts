import { oneLine } from "../../support/text.ts";
import { fieldsOf } from "./fields.ts";
import { readFrontMatter } from "./front-matter.ts";
import { type Block, keyOf, type ListItem, outlineOf, type Section, wordsOf } from "./outline.ts";
import { PLAN_KINDS, type PlanKind, planFile } from "./places.ts";

export const STATUSES = ["open", "closed", "unsolved"] as const;
export const VERDICTS = ["untested", "confirmed", "disproved", "inconclusive"] as const;

/** The sections that mean something, in the order in which they are added. Any other is kept. */
export const HEADINGS = {
  intent: "Intent",
  constraints: "Constraints",
  planned: "Decisions to make",
  questions: "Questions",
  tasks: "Tasks",
  symptoms: "Symptoms",
  hypotheses: "Hypotheses",
  evidence: "Evidence",
  rootCause: "Root cause",
  fix: "Fix",
  prevention: "Prevention",
  decisions: "Decisions",
  verification: "Verification",
  risks: "Risks",
  outcome: "Outcome",
} as const;

export type Part = keyof typeof HEADINGS;

export interface Decision {
  question: string;
  /** Null while it is open or deferred. */
  choice: string | null;
  reason: string | null;
  /** Why it is put off. */
  deferred: string | null;
  rejected: string[];
  tradeoff: string | null;
  /** The files and folders that it is about, if it says. */
  paths: string[];
  /** It was not among the decisions to make. */
  surprise: boolean;
}

export interface Hypothesis {
  text: string;
  test: string | null;
  status: (typeof VERDICTS)[number];
  evidence: string[];
}

export interface Todo {
  text: string;
  done: boolean;
}

/** A plan or an investigation, as plain text. */
export interface Plan {
  name: string;
  kind: PlanKind;
  title: string;
  status: (typeof STATUSES)[number];
  created: string | null;
  closed: string | null;
  intent: string | null;
  constraints: string[];
  /** The planned ones in their order, then the surprises. Of one that was decided twice, the later. */
  decisions: Decision[];
  questions: (Todo & { answer: string | null })[];
  tasks: Todo[];
  symptoms: string[];
  hypotheses: Hypothesis[];
  evidence: string[];
  rootCause: string | null;
  fix: string | null;
  prevention: string | null;
  verification: string[];
  risks: string[];
  outcome: string | null;
}

/** All the sections with that heading, as people sometimes write one twice. */
export function sectionsFor(sections: readonly Section[], part: Part): Section[] {
  return sections.filter(({ title }) => keyOf(title) === keyOf(HEADINGS[part]));
}

/** The items of a checklist, in the order in which they are numbered. */
export function checklist(sections: readonly Section[], part: Part): ListItem[] {
  return sectionsFor(sections, part)
    .flatMap(({ items, grouped }) => [...items, ...grouped])
    .filter(({ title }) => title !== "");
}

/** Under subheadings, or as a plain list. */
export function hypothesisBlocks(sections: readonly Section[]): Block[] {
  return sectionsFor(sections, "hypotheses")
    .flatMap(({ items, parts }): Block[] => [...items, ...parts])
    .map((block) => ({ ...block, title: block.title.replace(/^(?:H\d+:|\*\*Hypothesis:\*\*)\s*/, "") }))
    .filter(({ title }) => title !== "");
}

export function isUnresolved({ choice, deferred }: Decision): boolean {
  return choice === null && deferred === null;
}

export function parsePlan(name: string, text: string): Plan {
  const { fields, end } = readFrontMatter(planFile(name), text);
  const { title, sections } = outlineOf(text, end);
  const given = (key: string): ReturnType<typeof fields.get> =>
    fields.get(key)?.isEmpty ? undefined : fields.get(key);
  const bodies = (part: Part): string[] =>
    sectionsFor(sections, part).map(({ body, end }) => wordsOf(text.slice(body, end)));
  const prose = (part: Part): string | null => bodies(part).filter(Boolean).join("\n\n") || null;
  const items = (part: Part): ListItem[] => checklist(sections, part);
  const list = (part: Part): string[] => sectionsFor(sections, part).flatMap((section) => listIn(text, section));
  return {
    name,
    kind: given("kind")?.oneOf(PLAN_KINDS) ?? "plan",
    title: title || name,
    status: given("status")?.oneOf(STATUSES) ?? "open",
    created: given("created")?.text() ?? null,
    closed: given("closed")?.text() ?? null,
    intent: prose("intent"),
    constraints: list("constraints"),
    decisions: decisionsOf(
      text,
      items("planned"),
      sectionsFor(sections, "decisions").flatMap(({ parts }) => parts),
    ),
    questions: items("questions").map((item) => ({
      text: item.title,
      done: item.done,
      answer: valuesOf(text, item)("answer").at(-1) ?? null,
    })),
    tasks: items("tasks").map(({ title: task, done }) => ({ text: task, done })),
    symptoms: list("symptoms"),
    hypotheses: hypothesisBlocks(sections).map((block) => hypothesisOf(text, block)),
    evidence: list("evidence"),
    rootCause: prose("rootCause"),
    fix: prose("fix"),
    prevention: prose("prevention"),
    verification: list("verification"),
    risks: list("risks"),
    outcome: bodies("outcome").at(-1) || null,
  };
}

/** Its items, and the paragraphs around them. */
function listIn(text: string, { body, end, items }: Section): string[] {
  const edges = [body, ...items.flatMap((item) => [item.start, item.end]), end];
  const pieces = edges.slice(1).flatMap((edge, at) => {
    const piece = text.slice(edges[at], edge);
    return at % 2 === 1
      ? wordsOf(piece.replace(/^\S+\s*(?:\[ ?\]\s*$)?/, ""), true)
      : wordsOf(piece).split("\n\n").map(oneLine);
  });
  return pieces.filter(Boolean);
}

function valuesOf(text: string, block: Block): (...keys: string[]) => string[] {
  const fields = fieldsOf(text, block);
  return (...keys) => fields.flatMap(({ key, value }) => (keys.includes(key) && value ? value : []));
}

function decisionsOf(text: string, planned: readonly Block[], made: readonly Block[]): Decision[] {
  const decisions = new Map<string, Decision>();
  const open = { choice: null, reason: null, deferred: null, rejected: [], tradeoff: null, paths: [], surprise: false };
  for (const { title } of planned) decisions.set(keyOf(title), { question: title, ...open });
  const plannedKeys = new Set(decisions.keys());
  for (const block of made) {
    const values = valuesOf(text, block);
    const one = (...keys: string[]): string | null => values(...keys).join(" ") || null;
    // Notes such as "ask finance first" settle nothing, so only a labelled line is a choice.
    const choice = one("choice");
    decisions.set(keyOf(block.title), {
      question: decisions.get(keyOf(block.title))?.question ?? block.title,
      choice,
      reason: one("reason"),
      deferred: choice === null ? one("deferred") : null,
      rejected: values("rejected"),
      tradeoff: one("tradeoff", "tradeoffs"),
      paths: [...values("file"), ...values("files").flatMap((paths) => paths.split(/,\s*/))].map((path) =>
        path.replace(/^`|\/?`?$/g, ""),
      ),
      surprise:
        !plannedKeys.has(keyOf(block.title)) || values("surprise").some((word) => !/^(?:no|false)\b/i.test(word)),
    });
  }
  return [...decisions.values()];
}

function hypothesisOf(text: string, block: Block): Hypothesis {
  const values = valuesOf(text, block);
  const status = (values("status").at(-1)?.toLowerCase() ?? "")
    .replace(/^[\W_]+/, "")
    .replace(/^(?:disproven|refuted|rejected|ruled out)/, "disproved");
  return {
    text: block.title,
    test: values("test").join("; ") || values("disproof").join("; ") || null,
    status: VERDICTS.find((verdict) => status.startsWith(verdict)) ?? "untested",
    evidence: values("evidence"),
  };
}
