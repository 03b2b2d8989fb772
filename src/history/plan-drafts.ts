// What a commit adds to plans, for the index. Loaded only for a commit that changes one.
import { readObjects } from "../git/objects.ts";
import type { Repo } from "../git/repo.ts";
import { planFile } from "../record/plan/places.ts";
import { type Plan, parsePlan } from "../record/plan/plan.ts";
import { reasonLines } from "../record/plan/words.ts";
import { decodeText } from "../support/text.ts";
import type { DocDraft } from "./store/builder.ts";

const LONGEST_TEXT = 20_000;

/** One doc for each decision, hypothesis or other part that is new or reworded in the commit. */
export async function planDrafts(repo: Repo, commit: string, names: readonly string[]): Promise<DocDraft[]> {
  const blobs = await readObjects(
    repo,
    names.flatMap((name) => [`${commit}^:${planFile(name)}`, `${commit}:${planFile(name)}`]),
  );
  return names.flatMap((name, at) => {
    const [before = [], after = []] = [blobs[2 * at], blobs[2 * at + 1]].map((blob) => draftsIn(name, blob?.content));
    const known = new Set(before.map(({ doc }) => doc.title + doc.text));
    return after.filter(({ doc }) => !known.has(doc.title + doc.text));
  });
}

function draftsIn(name: string, content: Buffer | undefined): DocDraft[] {
  let plan: Plan;
  try {
    plan = parsePlan(name, content ? decodeText(content) : "");
  } catch {
    // The commit that mends it is indexed with all of it.
    return [];
  }
  return partsOf(plan).flatMap(([title, lines]) => {
    const said = lines.filter(([, words]) => words);
    const text = said
      .map(([label, words]) => `${label}: ${words}${/[.!?。]$/.test(words ?? "") ? "" : "."}`)
      .join("\n\n")
      .slice(0, LONGEST_TEXT);
    const fields = {
      title: [title],
      body: [
        said
          .map(([, words]) => words)
          .join("\n")
          .slice(0, LONGEST_TEXT),
      ],
      path: [name],
    };
    return text
      ? [{ doc: { kind: "plan" as const, title, text, plan: { name, kind: plan.kind } }, fields, labels: [] }]
      : [];
  });
}

type Line = [label: string, words: string | null];

function partsOf(plan: Plan): [title: string, lines: Line[]][] {
  const all = (label: string, texts: readonly string[]): Line[] => texts.map((text) => [label, text]);
  const answered = plan.questions.flatMap(({ text, answer }) => (answer ? `${text} → ${answer}` : []));
  // What `plan close` writes repeats the rest, but an imported outcome tells its own story.
  const story = plan.outcome?.startsWith("Closed ") ? null : plan.outcome;
  return [
    [
      plan.title,
      [
        ["Intent", plan.intent],
        ...all("Constraint", plan.constraints),
        ...all("Answered", answered),
        ...all("Risk", plan.risks),
      ],
    ],
    [
      plan.title,
      [
        ...all("Symptom", plan.symptoms),
        ["Root cause", plan.rootCause],
        ["Fix", plan.fix],
        ["Prevention", plan.prevention],
        ...all("Evidence", plan.evidence),
      ],
    ],
    [plan.title, [["Outcome", story]]],
    ...plan.decisions
      .filter(({ choice, deferred }) => choice ?? deferred)
      .map((decision): [string, Line[]] => [
        `${plan.title}: ${decision.question}`,
        reasonLines({ rootCause: null, fix: null, decisions: [decision] }),
      ]),
    ...plan.hypotheses
      .filter(({ status }) => status !== "untested")
      .map(({ text, status, evidence }): [string, Line[]] => [
        plan.title,
        [[`Hypothesis, ${status}`, text], ...all("Evidence", evidence)],
      ]),
  ];
}
