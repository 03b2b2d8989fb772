import type { Remark, Step, Turn } from "../../../providers/session.ts";
import { remembered } from "../../support/collections.ts";
import type { Attribution } from "../match/attribute.ts";
import { isCommitCommand } from "./commit-message.ts";
import type { Dialogue, Sentence } from "./dialogue.ts";
import { textOf } from "./excerpt.ts";
import { opensMatter, reportsFailure, standsAlone } from "./prompt.ts";

/** Where a message stands in relation to the edits of one file. */
export type Position =
  /** It leads up to one of them. */
  | "adjacent"
  /** It leads up to another file's edit. */
  | "elsewhere"
  /** The summary that ends the turn. */
  | "closing"
  /** The message of this very commit. */
  | "commit"
  | "plan"
  /** The person's words in this turn. */
  | "asked"
  /** In a turn before this one. */
  | "earlier"
  /** About work that the turn had already committed, or began only later. */
  | "outside"
  | "during";

/** One message, as seen from one turn's change to one file. */
export interface Passage {
  sentences: Sentence[];
  position: Position;
  turn: Turn;
  /** How many turns before the change it was said. */
  turnsBack: number;
  /** How many turns from its own on changed code that is not in this commit, up to two. */
  otherWorkSince: number;
  /** The agent's replies between it and the nearest of the file's edits. */
  distance: number;
  time: number;
}

/** Thinking further than this many replies from an edit is about something else, or a guess that led nowhere. */
const THINKING_REACH = 3;
/** So is what leads up to another file's edit. */
const ELSEWHERE_REACH = 2;
const MOST_REMARKS = 28;
const PROMPTS_BACK = 12;
const REPLIES_BACK = 2;
const ASKS_FOR_DESCRIPTION = /^[^.\n]{0,60}\b(?:pr|pull request) (?:description|summary)\W*$/i;
const NOT_CODE = /\/(?:plans|specs)\/.*\.md$|\/\.claude\/projects\//;

/** What was said in its own turn that could explain `attribution`, oldest first, and then the commit's message. */
export function passagesOfTurn(dialogue: Dialogue, attribution: Attribution, commit: Sentence[]): Passage[] {
  const { turn } = attribution;
  const passage = (
    sentences: Sentence[],
    position: Position,
    distance: number = 0,
    time: number = turn.time,
  ): Passage => {
    return { sentences, position, turn, turnsBack: 0, otherWorkSince: 0, distance, time };
  };
  return [
    passage(dialogue.prompt(turn), "asked"),
    ...spotsIn(attribution).map(({ at, position, distance, time }) =>
      passage(dialogue.said(turn, at), position, distance, time),
    ),
    passage(commit, "commit"),
  ];
}

/** Where the message that these sentences are from stands, or -1. */
export function indexOfMessage([first]: readonly Sentence[], passages: readonly Passage[]): number {
  return passages.findIndex(({ sentences }) => first && sentences.includes(first));
}

/** A step's path is absolute, and `path` is from the repository's root. */
export function isEditOf(step: Step, path: string): boolean {
  return step.kind === "edit" && step.path.endsWith(`/${path}`);
}

export function isNote(path: string): boolean {
  return NOT_CODE.test(path);
}

/** Plans, the agent's own notes, and a probe that it wrote and deleted again leave the code as it was. */
export const changesCode = remembered(({ steps }: Turn): boolean => {
  const edits = steps.filter((step) => step.kind === "edit");
  const isProbe = (path: string): boolean => {
    const own = edits.filter((edit) => edit.path === path);
    return own[0]?.action === "write" && own.at(-1)?.action === "delete";
  };
  return edits.some(({ path }) => !isNote(path) && !isProbe(path));
});

/** The prompts, plans and closing replies of the talk that led up to a turn. */
export function earlierPassages(dialogue: Dialogue, current: Turn, inCommit: ReadonlySet<Turn>): Passage[] {
  const prompt = dialogue.prompt(current);
  const repliesBack = standsAlone(prompt) ? 1 : REPLIES_BACK;
  // A new request owes nothing to finished work, however alike their words.
  const mostOtherWork = opensMatter(textOf(prompt)) ? 0 : 2;
  const isFailure = reportsFailure(textOf(prompt));
  const passages: Passage[] = [];
  let otherWorkSince = 0;
  for (const [at, turn] of dialogue.before(current, PROMPTS_BACK).entries()) {
    if (!inCommit.has(turn) && changesCode(turn) && ++otherWorkSince > mostOtherWork) break;
    if (isFailure && !changesCode(turn)) continue;
    const lastOf = (role: string): number => turn.steps.findLastIndex((step) => isRemark(step, role));
    // A description that was written for a pull request is of finished work.
    const isNear = at < repliesBack && otherWorkSince < 2 && !ASKS_FOR_DESCRIPTION.test(turn.prompt);
    const said = [lastOf("plan"), isNear ? lastOf("reply") : -1].filter((step) => step >= 0);
    const messages = [dialogue.prompt(turn), ...said.sort((a, b) => a - b).map((step) => dialogue.said(turn, step))];
    passages.unshift(
      ...messages.map((sentences): Passage => {
        return {
          sentences,
          position: "earlier",
          turn,
          turnsBack: at + 1,
          otherWorkSince,
          distance: 0,
          time: turn.time,
        };
      }),
    );
  }
  return passages;
}

type Spot = Pick<Passage, "position" | "distance" | "time"> & { at: number };

function spotsIn({ turn, steps }: Attribution): Spot[] {
  const own = new Set<Step>(steps);
  const ownAt = turn.steps.flatMap((step, at) => (own.has(step) ? [at] : []));
  const [first = 0, last = 0] = [ownAt[0], ownAt.at(-1)];
  const from = turn.steps.findLastIndex((step, at) => at < first && isCommit(step));
  const nextCommit = turn.steps.findIndex((step, at) => at > last && isCommit(step));
  const lastEdit = turn.steps.findLastIndex(({ kind }) => kind === "edit");
  const closing = turn.steps.findLastIndex((step, at) => at > Math.max(lastEdit, last) && isRemark(step, "reply"));

  const spots: Spot[] = [];
  // Walking backwards: the edits that come next, and how many messages stand before them.
  let ahead = { own: false, any: false, messages: 0, sinceOwn: Number.POSITIVE_INFINITY };
  for (let at = turn.steps.length - 1; at >= 0; at--) {
    const step = turn.steps[at];
    if (step && (own.has(step) || step.kind === "edit")) {
      const isOwn = own.has(step) || (ahead.any && ahead.messages === 0 && ahead.own);
      ahead = { own: isOwn, any: true, messages: 0, sinceOwn: own.has(step) ? 0 : ahead.sinceOwn };
    }
    if (step?.kind !== "remark" || isCaption(step)) continue;
    let position: Position = "during";
    if (step.role === "plan") position = "plan";
    else if (at < from || (nextCommit >= 0 && at > nextCommit && nextCommit < lastEdit)) position = "outside";
    else if (step.role === "feedback") position = at < last ? "asked" : "outside";
    else if (at === closing) position = "closing";
    else if (ahead.any && ahead.messages === 0) position = ahead.own ? "adjacent" : "elsewhere";
    const isAside = step.role === "intent" && position !== "adjacent";
    if (!isAside && !(step.role === "thinking" && ahead.sinceOwn > THINKING_REACH)) {
      const distance = ["plan", "closing", "asked"].includes(position)
        ? 0
        : Math.min(ahead.sinceOwn, Math.abs(at - last));
      spots.push({ at, position, distance, time: step.time });
    }
    // A reply and the thinking before it are one message.
    const follows = isRemark(turn.steps[at - 1], step.role === "reply" ? "thinking" : "reply");
    if (step.role === "reply" || (step.role === "thinking" && !follows)) ahead.sinceOwn++;
    if (step.role === "thinking" || (step.role === "reply" && !follows)) ahead.messages++;
  }
  const opening = spots.filter(({ at }) => at > from).slice(-3);
  const nearest = spots
    .filter(({ position, distance }) => position !== "elsewhere" || distance <= ELSEWHERE_REACH)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, MOST_REMARKS);
  return [...new Set([...nearest, ...opening])].sort((a, b) => a.at - b.at);
}

/** Codex sums up its thinking in headings such as "Planning the tests", dozens in a row. */
function isCaption({ role, text }: Remark): boolean {
  return role === "thinking" && /^(?:\*\*[^*\n]+\*\*\s*)+$/.test(text);
}

function isCommit(step: Step): boolean {
  return isCommitCommand(step) && step.outcome !== "failed";
}

export function isRemark(step: Step | undefined, role: string): boolean {
  return step?.kind === "remark" && step.role === role;
}
