// Reads a WhySpec change into a plan.

import { bullets, prose } from "../../record/markdown.ts";
import { PlanDraft } from "../../record/plan/draft.ts";
import { keyOf, outlineOf, wordsOf } from "../../record/plan/outline.ts";
import { HEADINGS, type Part } from "../../record/plan/plan.ts";
import { decodeText } from "../../support/text.ts";
import { utcTime } from "../../support/time.ts";
import { questionsAnswered } from "./bridge.ts";
import { type Context, parseContext } from "./context.ts";
import { CONTEXT_FILE, DOCUMENTS, ourHeading } from "./headings.ts";

/** A change's files, by their paths in its folder. */
export type Files = Map<string, Buffer>;

/** Of a context file that was made and never filled in. */
const TEMPLATE_TITLE = "Short title of what was done";
/** Empty boxes, labels and table rows, as the templates have them. */
const BLANK_FORM =
  /^\s*(?:- \[ \]|\d+\.|(?:\d+\. )?\*\*[\w ]+:\*\*(?: When did this start\?)?|\|[-\s|]*|\| Option \| Pros \| Cons \| Decision \|)\s*$/gm;

export function planFromWhySpec(name: string, files: Files, archived: boolean = false): string {
  const textOf = (file: string): string => decodeText(files.get(file) ?? Buffer.alloc(0));
  const contexts = [...files.keys()]
    .filter((file) => CONTEXT_FILE.test(file))
    .sort()
    .map((file) => parseContext(textOf(file)));
  const filled = contexts.filter(({ title }) => title !== TEMPLATE_TITLE).sort((a, b) => dateOf(a) - dateOf(b));
  const documents = Object.keys(DOCUMENTS)
    .filter((file) => files.has(file))
    .map((file) => ({ text: textOf(file), ...outlineOf(textOf(file)) }));
  const kind = files.has("debug.md") && !files.has("intent.md") ? "debug" : "plan";
  const title = documents[0]?.title?.replace(/^(?:Intent|Design|Tasks|Debug):\s*/, "") || filled[0]?.title || name;
  const started = Date.parse(textOf(".started").trim());
  const draft = PlanDraft.blank(name, kind, title, started ? utcTime(started) : undefined, []);
  for (const { text, sections } of documents) {
    for (const { title: theirs, body, end } of sections)
      addMarkdown(draft, ourHeading(theirs), text.slice(body, end).trim());
  }
  for (const context of filled) addContext(draft, context);
  const { rootCause, decisions, tasks } = draft.plan;
  const isFinished =
    kind === "debug" ? rootCause !== null : tasks.every(({ done }) => done) && decisions.every(({ choice }) => choice);
  if (archived || (filled.length > 0 && isFinished))
    draft.set("status", kind === "debug" && !rootCause ? "unsolved" : "closed");
  return draft.text;
}

function addMarkdown(draft: PlanDraft, title: string, markdown: string): void {
  if (wordsOf(markdown).replace(BLANK_FORM, "").trim() === "") return;
  const safe = outlineOf(markdown).isOpenEnded ? prose(markdown) : markdown;
  const part = (Object.keys(HEADINGS) as Part[]).find((it) => keyOf(HEADINGS[it]) === keyOf(title));
  if (part) draft.append(part, safe);
  else draft.addSection(title, safe);
}

function addContext(draft: PlanDraft, context: Context): void {
  const questions = questionsAnswered(draft.plan.decisions, context.decisions);
  const taken = new Set<string>();
  for (const [at, parts] of [...context.decisions, ...context.surprises].entries()) {
    // An item is 'choice — reason', or 'question — choice — reason'.
    const [first = "", choice = first, ...reason] = parts.length === 2 ? [parts[0], ...parts] : parts;
    const question = questions.get(at);
    const isSaidTwice = at >= context.decisions.length && taken.has(first);
    if (isSaidTwice) continue;
    taken.add(question ?? first);
    draft.addBlock("decisions", question ?? first, [
      ["Choice", choice],
      ["Reason", reason.join(" — ")],
      ["Surprise", question ? undefined : "it was not planned"],
    ]);
    if (question) draft.tickPlanned(question);
  }
  for (const [part, text] of [
    ["verification", context.verification],
    ["risks", context.risks],
  ] as const) {
    const known = new Set(draft.plan[part].map(keyOf));
    draft.addItems(
      part,
      text
        .split(/^- /m)
        .map((item) => item.trim())
        .filter((item) => item && !known.has(keyOf(item))),
    );
  }
  const facts = [...context.header, ["Agent", context.agent], ["Tags", context.tags]].flatMap(([label, value]) =>
    value ? `${label}: ${value}` : [],
  );
  const parts = {
    Story: prose(context.story),
    Reasoning: prose(context.reasoning),
    Rejected: bullets(context.rejected),
    "Trade-offs": bullets(context.tradeoffs),
    Files: bullets(context.files),
    Source: bullets([...new Set(facts)]),
  };
  const told = Object.entries(parts).flatMap(([title, markdown]) => (markdown ? `### ${title}\n\n${markdown}` : []));
  draft.addSection(HEADINGS.outcome, [prose(context.title), ...told].filter(Boolean).join("\n\n"));
}

function dateOf({ header }: Context): number {
  return Date.parse(header.find(([label]) => label === "Date")?.[1] ?? "") || 0;
}
