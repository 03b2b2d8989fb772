import type { Turn } from "../../../providers/session.ts";
import type { Section } from "../../record/entry.ts";
import { bullets, prose, quote } from "../../record/markdown.ts";
import type { Attribution } from "../match/attribute.ts";
import type { Redact } from "../redact/redactor.ts";
import { isChore, isDemand, isErrand, refersBack, withoutInterjection } from "./cues.ts";
import type { Dialogue, Sentence } from "./dialogue.ts";
import type { Effect } from "./effect.ts";
import { joinExcerpt } from "./excerpt.ts";
import { headline, shorten } from "./headline.ts";
import { isEditOf, isNote } from "./passages.ts";
import { onlyDirects } from "./prompt.ts";
import { asStatement } from "./quotable.ts";
import { type Candidate, Ranking } from "./ranking.ts";
import { chooseReasons } from "./reasoning.ts";
import { findRequest, type Request } from "./request.ts";
import { type Purpose, sceneOf } from "./scene.ts";
import { isWide, type Share, titleFor } from "./title.ts";
import type { Topic } from "./topic.ts";
import { verificationOf } from "./verification.ts";
import { statesProblem } from "./wording.ts";

/** What a session has to say about one turn's change to one file. */
export interface Account {
  turn: Turn;
  title: string;
  sections: Section[];
  /** What the title is made from. */
  effect: Effect;
  /** The sentences that may be stored, ranked for this change. */
  candidates: Candidate[];
  /** The first sentence of the request that the entry shows. */
  opening?: Sentence;
}

/** What is known of the commit that the turn's work goes into. */
export interface Occasion extends Purpose, Share {}

/** One sentence without a full stop can run on for pages. */
const LONGEST_QUOTE = 700;
const LARGE_CHANGE = 80;

export function accountOf(dialogue: Dialogue, attribution: Attribution, topic: Topic, occasion: Occasion): Account {
  const scene = sceneOf(dialogue, attribution, topic, occasion);
  const ranking = new Ranking(scene);
  const request = findRequest(scene, ranking);
  // A formatter reaches files that the turn never talks about.
  const candidates = ranking.candidates.filter(
    ({ sentence, links }) =>
      dialogue.mayStore(sentence) && !request.aside.includes(sentence) && (!attribution.formatted || links.namesFile),
  );
  const shown = [...request.prompt, ...request.origin, ...request.earlier, ...(request.proposal?.sentences ?? [])];
  const reasons = chooseReasons(candidates, ranking, {
    shown,
    isAlone: occasion.isAlone,
    isOnlyFile: editsOnlyThis(attribution),
    isWide: isWide(attribution),
    isLarge: attribution.added.length > LARGE_CHANGE,
    isOnlyEdit: hasOwnCall(attribution),
    onlyTicks: topic.onlyTicks,
  });
  const told = [...shown, ...reasons.sentences];
  const isTold = told.some((one) => statesProblem(one) || request.finding?.sentences.includes(one));
  const quoted = (sentences: Sentence[]): string =>
    quote(shorten(joinExcerpt(sentences.filter(dialogue.mayStore)), LONGEST_QUOTE));
  const statements = (sentences: Sentence[]): string[] =>
    sentences.map(({ text }) => asStatement(withoutInterjection(text)));
  const context = [
    quoted(request.origin),
    quoted(request.earlier),
    retold(isTold ? undefined : request.finding, dialogue.redact),
    retold(request.proposal, dialogue.redact),
    quoted(request.feedback),
  ];
  const demands = [...request.prompt, ...request.earlier, ...request.feedback]
    .filter(dialogue.mayStore)
    .filter((sentence) => isConstraint(sentence) && !isOfErrand(sentence))
    .filter((sentence) => !onlyDirects(sentence, ranking));
  const reasoning = [
    reasons.ofFile.join(" "),
    reasons.ofWork.length > 0 ? `Of the work as a whole: ${reasons.ofWork.join(" ")}` : "",
  ];
  // Reasons are redacted again: the line that is joined to a list may name its first item as a secret.
  const sections = [
    { name: "Prompt", markdown: quoted(request.prompt) },
    { name: "Context", markdown: context.filter(Boolean).join("\n\n") },
    { name: "Reasoning", markdown: reasoning.filter(Boolean).map(dialogue.redact).map(prose).join("\n\n") },
    {
      name: "Constraints",
      markdown: bullets([...statements(demands), ...reasons.constraints.map(dialogue.redact)].slice(0, 3)),
    },
    {
      name: "Rejected",
      markdown: bullets([...statements(request.declined), ...reasons.rejected.map(dialogue.redact)].slice(0, 3)),
    },
    { name: "Verification", markdown: bullets(verificationOf(attribution, dialogue.redact)) },
  ];
  const effect = titleFor(scene, candidates, request.proposal, occasion, dialogue.redact);
  return {
    turn: attribution.turn,
    title: headline(effect.text),
    sections,
    effect,
    candidates,
    opening: request.origin[0] ?? request.earlier[0] ?? request.prompt[0],
  };
}

/** A turn may make several commits, and talk of them all. */
function editsOnlyThis({ turn, file }: Attribution): boolean {
  return turn.steps.every((step) => step.kind !== "edit" || isEditOf(step, file.path) || isNote(step.path));
}

/** One patch may change many files. */
function hasOwnCall({ turn, steps }: Attribution): boolean {
  const [first] = steps;
  return !turn.steps.some(
    (step) => step.kind === "edit" && first?.kind === "edit" && step.id === first.id && step.path !== first.path,
  );
}

/** The agent's sentences under a label. One that leads in to the next keeps its colon. */
function retold(proposal: Request["proposal"], redact: Redact): string {
  if (!proposal) return "";
  const { label, sentences, text } = proposal;
  const words = text
    ? [asStatement(text)]
    : sentences.map(({ text }, at) => {
        const leadsIn = text.endsWith(":") && at < sentences.length - 1;
        const statement = asStatement(withoutInterjection(leadsIn ? text.slice(0, -1) : text));
        return leadsIn ? statement.replace(/\.$/, ":") : statement;
      });
  return prose(`${label}: ${shorten(redact(words.join(" ")).replace(/^Plan: /, ""), LONGEST_QUOTE)}`);
}

function isConstraint({ text, previous, terms }: Sentence): boolean {
  // A prompt's first sentence is the request itself.
  return (
    previous !== undefined &&
    isDemand(text) &&
    // "Do not guess" holds for any work.
    (terms.stems.size > 1 || /\b(?:the|any|our)\b/i.test(text)) &&
    !/^keep in mind|^(?:leave|keep) (?:it|them|that|this)\b/i.test(text) &&
    !/\?$|^(?:or )?(?:would|is|should|can) (?:it|that|this|we) /i.test(text) &&
    text.length < 200 &&
    !refersBack(text)
  );
}

/** It is a rule for a ticket or a branch, and not for the code. */
function isOfErrand({ previous }: Sentence): boolean {
  return previous !== undefined && (isChore(previous.text) || isErrand(previous.text));
}
