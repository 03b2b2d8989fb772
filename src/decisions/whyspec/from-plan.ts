// Writes a plan as a WhySpec change.
import { PlanDraft } from "../../record/plan/draft.ts";
import { keyOf } from "../../record/plan/outline.ts";
import { HEADINGS, type Plan } from "../../record/plan/plan.ts";
import { contentId } from "../../record/render.ts";
import type { Work } from "../commits.ts";
import { type Context, renderContext } from "./context.ts";
import { DOCUMENTS } from "./headings.ts";
import type { Files } from "./to-plan.ts";

/** The context file tells these. */
const NOT_COPIED = [HEADINGS.decisions, HEADINGS.outcome].map(keyOf);
const ID_LENGTH = 8;

export function whySpecFromPlan(name: string, text: string, work: Work): Files {
  const { plan, sections } = new PlanDraft(name, text);
  const placed = new Set([
    ...NOT_COPIED,
    ...Object.values(DOCUMENTS).flatMap((it) => it.sections.map(([theirs, ours]) => keyOf(ours ?? theirs))),
  ]);
  const files = new Map<string, string>();
  for (const [file, { label, sections: wanted }] of Object.entries(DOCUMENTS)) {
    const takesOthers = file === (plan.kind === "plan" ? "design.md" : "debug.md");
    const others = takesOthers
      ? sections.filter(({ title }) => !placed.has(keyOf(title))).map(({ title }): [string] => [title])
      : [];
    const bodies = [...wanted, ...new Map(others.map((it) => [keyOf(it[0]), it])).values()].map(
      ([theirs, ours = theirs]) => {
        const own = sections.filter(({ title }) => keyOf(title) === keyOf(ours));
        return {
          theirs,
          body: own
            .map(({ body, end }) => text.slice(body, end).trim())
            .filter(Boolean)
            .join("\n\n"),
        };
      },
    );
    const belongs = (file === "debug.md") === (plan.kind === "debug");
    if (!belongs && bodies.every(({ body }) => body === "")) continue;
    files.set(
      file,
      `${[`# ${label}: ${plan.title}`, ...bodies.map(({ theirs, body }) => `## ${theirs}\n${body}`.trimEnd())].join("\n\n")}\n`,
    );
  }
  if (plan.created) files.set(".started", plan.created);
  if (plan.status !== "open" || plan.decisions.some(({ choice }) => choice)) {
    // From the content, so that exporting twice gives one file.
    const context = contextOf(plan, work);
    const id = `ctx_${contentId(JSON.stringify(context)).slice(0, ID_LENGTH)}`;
    files.set(`${id}.md`, renderContext({ ...context, header: [["Context ID", id], ...context.header] }));
  }
  return new Map([...files].map(([file, content]) => [file, Buffer.from(content)]));
}

function contextOf(plan: Plan, { commits, files, tests }: Work): Context {
  const made = plan.decisions.filter(({ choice }) => choice !== null);
  const parts = ({ question, choice, reason }: Plan["decisions"][number]): string[] => [
    ...(question === choice ? [] : [question]),
    choice ?? "",
    reason ?? "no reason was given",
  ];
  const list = (items: readonly string[]): string => items.map((item) => `- ${item}`).join("\n");
  const paragraphs = (...texts: (string | null)[]): string => texts.filter(Boolean).join("\n\n");
  const date = plan.closed ?? plan.created;
  return {
    header: [
      ["Agent", "git-why"],
      ...(date ? [["Date", date] as [string, string]] : []),
      ["Change", plan.name],
      ["Commits", commits.map(({ commit }) => commit.slice(0, 7)).join(", ") || "none"],
    ],
    title: plan.title,
    story: paragraphs(
      plan.intent,
      list(plan.symptoms),
      list(plan.hypotheses.map(({ text, status }) => `${text} — ${status}`)),
    ),
    reasoning: paragraphs(plan.rootCause, plan.fix, plan.prevention),
    decisions: made.map(parts),
    surprises: made.filter(({ surprise }) => surprise).map(parts),
    rejected: made.flatMap(({ rejected }) => rejected),
    tradeoffs: made.flatMap(({ tradeoff }) => tradeoff ?? []),
    files: files.map(({ path, status }) => `${path} — ${status === "added" ? "new" : "modified"} — ${status}`),
    agent: "git-why",
    tags: "",
    verification: list([...plan.verification, ...tests]),
    risks: list([
      ...plan.risks,
      ...plan.decisions.flatMap(({ question, deferred }) => (deferred ? `Deferred: ${question} — ${deferred}` : [])),
    ]),
  };
}
