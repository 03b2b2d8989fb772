import { posix } from "node:path";
import type { Turn } from "../../../providers/session.ts";
import type { Section } from "../../record/entry.ts";
import { bullets, prose, quote } from "../../record/markdown.ts";
import type { Attribution } from "../match/attribute.ts";
import { isDemand, refersBack, withoutInterjection } from "./cues.ts";
import type { Dialogue, Sentence } from "./dialogue.ts";
import { type Effect, effectOf, effectsIn } from "./effect.ts";
import { headline, shorten } from "./headline.ts";
import { asStatement, chooseReasons } from "./reasoning.ts";
import { type Weighed, weighRemarks } from "./remarks.ts";
import { findRequest, joinExcerpt, originOf, type Request } from "./request.ts";
import { Topic } from "./topic.ts";
import { verificationOf } from "./verification.ts";

/** What a session has to say about one turn's change to one file. */
export interface Account {
  title: string;
  sections: Section[];
  /** The candidates for the title, best first. There is always one. */
  effects: Effect[];
  request: Request;
  remarks: Weighed[];
  topic: Topic;
}

/** One sentence without a full stop can run on for pages. */
const LONGEST_QUOTE = 700;
const LARGE_CHANGE = 80;

/** What is known of the commit that the turn's work goes into. */
export interface Occasion {
  /** The agent's message for it. */
  commit: Sentence[];
  /** It is about this turn alone. */
  subjectFits: boolean;
  /** Its subject, as a title to fall back on. */
  heading?: Effect;
  /** The session's first turn with a share in it. */
  opening: Turn;
}

export function accountOf(
  dialogue: Dialogue,
  attribution: Attribution,
  { commit, subjectFits, heading, opening }: Occasion,
): Account {
  const { file, formatted, planned, steps } = attribution;
  const topic = new Topic(attribution, dialogue.editedFiles);
  const request = findRequest(dialogue, attribution, topic);
  // A formatter or a plan reaches files that the turn never talks about.
  const remarks = weighRemarks(dialogue, attribution, topic, commit).filter(
    ({ bearing }) => !(formatted || planned) || bearing.namesFile,
  );
  const { reasoning, rejected, constraints } = chooseReasons(remarks, [...request.proposal, ...request.understood]);
  const quoted = (sentences: Sentence[]): string =>
    quote(shorten(joinExcerpt(sentences.filter(dialogue.mayStore)), LONGEST_QUOTE));
  const statements = (items: { text: string }[]): string[] =>
    items.map(({ text }) => asStatement(withoutInterjection(text)));
  const feedback = feedbackBefore(dialogue, attribution);
  const origin = opening === attribution.turn ? [] : originOf(dialogue, opening, request, topic);
  const context = [
    origin[0]?.role === "plan" ? retold("Plan", origin) : quoted(origin),
    quoted(request.earlier),
    retold(request.proposal[0]?.role === "plan" ? "Plan" : "Proposed", request.proposal),
    retold("Taken as", request.understood),
    quoted(feedback),
  ];
  const demands = [...request.prompt, ...request.earlier, ...feedback].filter(dialogue.mayStore).filter(isConstraint);
  const sections = [
    { name: "Prompt", markdown: quoted(request.prompt) },
    { name: "Context", markdown: context.filter(Boolean).join("\n\n") },
    { name: "Reasoning", markdown: prose(statements(reasoning).join(" ")) },
    { name: "Constraints", markdown: bullets(statements([...demands, ...constraints].slice(0, 3))) },
    { name: "Rejected", markdown: bullets(statements([...request.declined, ...rejected].slice(0, 3))) },
    { name: "Verification", markdown: bullets(verificationOf(attribution, dialogue.redact)) },
  ];
  const verb = formatted
    ? "Reformat"
    : { added: "Add", deleted: "Delete", modified: "Change", renamed: "Move" }[file.status];
  const plan = planned && steps[0]?.kind === "edit" ? dialogue.redact(posix.basename(steps[0].path)) : undefined;
  const effects = [
    ...(plan ? [{ ...effectOf(`Follow the plan ${plan}`, 0), worth: 4.6, isDetail: true }] : []),
    ...(subjectFits && commit[0] ? [effectOf(commit[0].text, 5)] : []),
    ...(heading && isMostOfFile(attribution)
      ? [{ ...heading, worth: topic.bearing(heading.terms).score > 0.6 ? 2.7 : 1.5 }]
      : []),
    ...effectsIn(dialogue, request, remarks, topic, attribution.added.length > LARGE_CHANGE),
    { ...effectOf(`${verb} ${posix.basename(file.path)}`, 0), worth: formatted ? 6 : -1 },
  ].sort((a, b) => b.worth - a.worth);
  return { title: headline(effects[0]?.text ?? ""), sections, effects, request, remarks, topic };
}

/** The agent's sentences under a label. One that leads in to the next keeps its colon. */
function retold(label: string, sentences: Sentence[]): string {
  const words = sentences.map(({ text }, at) => {
    const leadsIn = text.endsWith(":") && at < sentences.length - 1;
    const statement = asStatement(withoutInterjection(leadsIn ? text.slice(0, -1) : text));
    return leadsIn ? statement.replace(/\.$/, ":") : statement;
  });
  return words.length > 0 ? prose(`${label}: ${shorten(words.join(" ").replace(/^Plan: /, ""), LONGEST_QUOTE)}`) : "";
}

/** What the person said within the turn, last before the file's final edit. */
function feedbackBefore(dialogue: Dialogue, { turn, steps }: Attribution): Sentence[] {
  const lastEdit = steps.at(-1)?.time ?? 0;
  const at = turn.steps.findLastIndex(
    (step) => step.kind === "remark" && step.role === "feedback" && step.time <= lastEdit,
  );
  return dialogue.said(turn, at).slice(0, 3);
}

function isMostOfFile({ diff, added }: Attribution): boolean {
  return added.length * 2 >= (diff?.hunks ?? []).reduce((sum, hunk) => sum + hunk.added.length, 0);
}

function isConstraint({ text, previous }: Sentence): boolean {
  // A prompt's first sentence is the request itself.
  return previous !== undefined && isDemand(text) && !text.endsWith("?") && text.length < 200 && !refersBack(text);
}
