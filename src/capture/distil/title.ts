import { posix } from "node:path";
import type { Attribution } from "../match/attribute.ts";
import type { Redact } from "../redact/redactor.ts";
import { asksForChange, namesFault } from "./cues.ts";
import { type Effect, effectOf, effectsIn, isPlaceholder } from "./effect.ts";
import { TITLE_WIDTH, withoutLineNumbers } from "./headline.ts";
import type { Proposal } from "./proposal.ts";
import type { Candidate } from "./ranking.ts";
import type { Scene } from "./scene.ts";
import { statesProblem } from "./wording.ts";

/** How one turn's change to one file stands to its commit. */
export interface Share {
  /** The commit's subject, and whether this turn did most of the work. */
  heading?: Effect;
  isMain: boolean;
  /** The commit changes only this file. */
  isAlone: boolean;
}

const COMPLAINT = 0.62;
const OF_CHANGE = 0.7;
const SMALL_CHANGE = 25;
/** In a commit of several tasks, a change with less than this share of the subject's words is another of them. */
const OF_SUBJECT = 0.25;

export function titleFor(
  scene: Scene,
  candidates: Candidate[],
  proposal: Proposal | undefined,
  share: Share,
  redact: Redact,
): Effect {
  const { attribution, topic } = scene;
  const { file, formatted, planned, steps } = attribution;
  const name = posix.basename(file.path);
  if (topic.onlyTicks) return effectOf(`Check off finished items in ${name}`, 0.3);
  const plan = planned && steps[0]?.kind === "edit" ? redact(posix.basename(steps[0].path)) : undefined;
  const verb = formatted
    ? "Reformat"
    : { added: "Add", deleted: "Delete", modified: "Change", renamed: "Move" }[file.status];
  const given = worthOfSubject(scene, share);
  return [
    ...(share.heading ? [{ ...share.heading, worth: given }] : []),
    ...effectsIn(candidates, given),
    ...complaintsIn(candidates),
    ...(plan ? [{ ...effectOf(`Follow the plan ${plan}`, 0), worth: 0.65 }] : []),
    ...(proposal?.isChosen && proposal.sentences[0] ? [effectOf(proposal.sentences[0].text, 0.5)] : []),
    { ...effectOf(`${verb} ${name}`, 0), worth: formatted ? 1.2 : 0.25 },
  ].reduce((best, effect) => (effect.worth > best.worth ? effect : best));
}

/** A pasted finding opens with a title of its own, which says more than "review feedback". */
function complaintsIn(candidates: Candidate[]): Effect[] {
  return candidates
    .filter(({ sentence, passage, fits }) => passage.position === "asked" && !sentence.previous && fits >= OF_CHANGE)
    .filter(({ sentence }) => (namesFault(sentence.text) || statesProblem(sentence)) && !asksForChange(sentence.text))
    .filter(({ sentence }) => /^[^.?:,]{20,}$/.test(withoutLineNumbers(sentence.text).replace(/\S\.\S/g, "")))
    .map(({ sentence }) => effectOf(sentence.text, COMPLAINT))
    .filter(({ text }) => text.length <= TITLE_WIDTH && !/\b(?:no longer|now|failing)\b/i.test(text));
}

export function isWide({ added, removed }: Attribution): boolean {
  return added.length + removed.length > SMALL_CHANGE;
}

function worthOfSubject({ attribution, topic, purpose }: Scene, { heading, isMain, isAlone }: Share): number {
  if (!heading || isPlaceholder(heading)) return 0;
  const stems = [...heading.terms.stems];
  const isOneTask = purpose.turns.size === 1 && !/[;,] | and /.test(heading.text);
  const isOfChange = isOneTask || stems.filter((stem) => topic.weightOf(stem) > 0).length >= stems.length * OF_SUBJECT;
  // One step of a large change is a poorer title than the subject of its commit.
  const standing = isAlone ? 1.1 : !isOfChange ? 0.65 : isWide(attribution) ? 0.85 : 0.7;
  return Math.max(0.3, heading.worth * (isMain ? standing : 0.5));
}
