import type { Step, Turn } from "../../../providers/session.ts";
import type { Attribution } from "../match/attribute.ts";
import { isCommitCommand } from "./commit-message.ts";
import {
  describesResult,
  fold,
  givesCause,
  isDiagnosis,
  isDoubtful,
  isNarration,
  namesFault,
  namesObstacle,
  refersBack,
  statesChange,
  withoutInterjection,
} from "./cues.ts";
import type { Dialogue, Sentence } from "./dialogue.ts";
import { wordCount } from "./prose.ts";
import { type Bearing, isTestFile, onlyPoints, type Topic } from "./topic.ts";

/** Where a sentence stands in relation to the edits of one file. */
export type Position =
  /** In the message that leads up to one of them. */
  | "adjacent"
  /** In the message that leads up to another file's edit. */
  | "elsewhere"
  /** In the summary that ends the turn. */
  | "closing"
  /** In the message of this very commit. */
  | "commit"
  | "plan"
  /** In the reply that the prompt answers. */
  | "earlier"
  /** About work that the turn had already committed, or began only later. */
  | "outside"
  | "during";

/** A sentence by the agent, weighed for one file. */
export interface Weighed {
  sentence: Sentence;
  /** Without an opening such as "Good catch!". */
  text: string;
  position: Position;
  /** When it was said. Between the edits, most talk is of obstacles met on the way. */
  time: number;
  bearing: Bearing;
  /** How surely it is about this file's change. */
  relevance: number;
  /** Its own words tie it to this file, or the turn edited no other. */
  isTied: boolean;
  /** How much it explains, whatever it is about. */
  insight: number;
}

const POSITION_WEIGHT: Record<Position, number> = {
  adjacent: 1.5,
  commit: 1,
  closing: 0.7,
  plan: 0.3,
  during: 0,
  earlier: -0.3,
  elsewhere: -1.2,
  outside: -2.5,
};
/** Thinking further than this many remarks from an edit is mostly guesses that led nowhere. */
const THINKING_REACH = 3;
const MOST_REMARKS = 60;
const SPEAKS_OF_DOCS = /\b(?:doc(?:s|ument\w*)?|readme|section|guide|wording)\b/;

/** What holds of a sentence for every file. */
interface Reading extends Pick<Weighed, "text" | "insight"> {
  isObstacle: boolean;
}

const readings = new WeakMap<Sentence, Reading>();

/** All that the agent said which could explain `attribution`, in the order it was said. */
export function weighRemarks(
  dialogue: Dialogue,
  attribution: Attribution,
  topic: Topic,
  commit: Sentence[],
): Weighed[] {
  const { turn } = attribution;
  const positions = positionsIn(turn, attribution);
  type Placed = [Sentence[], Position, time: number];
  const placed: Placed[] = [
    [lastProposal(dialogue, turn), "earlier", turn.time],
    ...[...positions].map(([at, position]): Placed => [dialogue.said(turn, at), position, turn.steps[at]?.time ?? 0]),
    [commit.slice(1), "commit", turn.time],
  ];
  const editedFiles = new Set(turn.steps.flatMap((step) => (step.kind === "edit" ? [step.path] : [])));
  // With one file edited, whatever the turn says of its work is about that file.
  const focus = 1.2 / Math.max(1, editedFiles.size);
  const editsTests = [...editedFiles].some((path) => isTestFile(path.split("/").slice(-2).join("/")));
  const began = attribution.steps[0]?.time ?? 0;
  const firstTried =
    turn.steps.find(({ kind, time }) => kind === "command" && time > began)?.time ?? Number.POSITIVE_INFINITY;
  return placed.flatMap(([sentences, position, time]) => {
    let carried = 0;
    return sentences.flatMap((sentence) => {
      const { text, insight: alone, isObstacle } = readingOf(sentence);
      if (!Number.isFinite(alone)) {
        carried = 0;
        return [];
      }
      const bearing = topic.bearing(sentence.terms);
      // "That keeps it small." is about whatever the sentence before it was about.
      const own = !sentence.first && refersBack(text) ? Math.max(bearing.score, carried - 0.3) : bearing.score;
      carried = own;
      // What went wrong once the work was under way is not why it was done.
      const isMidway = time > began && position !== "closing";
      const onTheWay = isMidway ? (isObstacle ? 2.5 : time > firstTried ? 1.3 : 0) : 0;
      const insight = alone - onTheWay;
      // An earlier list may be of options that were not taken; one that was is in the entry as its context.
      const standing = position === "earlier" ? (sentence.listed || sentence.label ? -1.5 : 0) : focus;
      const relevance = own + headingWeight(sentence, topic) + POSITION_WEIGHT[position] + standing;
      const link = own + headingWeight(sentence, topic);
      // A document shares its words with all the code that it describes.
      const isTied =
        editedFiles.size <= 1 ||
        (topic.isDoc ? link >= 2.5 || SPEAKS_OF_DOCS.test(fold(text)) : link >= (position === "adjacent" ? 0.4 : 0.7));
      const isOfOther = topic.opensWithOther(text) || (editsTests && topic.speaksOfTests(text, bearing));
      return isOfOther ? [] : [{ sentence, text, position, time, bearing, relevance, isTied, insight }];
    });
  });
}

/** What the agent had last put to the person when this turn began: a plan, or its closing reply. */
export function lastProposal(dialogue: Dialogue, turn: Turn): Sentence[] {
  for (const earlier of dialogue.before(turn, 2)) {
    const lastOf = (role: string): number => earlier.steps.findLastIndex((step) => isRemark(step, role));
    const plan = lastOf("plan");
    const carriedOut = earlier.steps.slice(plan).some(({ kind }) => kind === "edit");
    const sentences = dialogue.said(earlier, plan >= 0 && !carriedOut ? plan : lastOf("reply"));
    if (sentences.length > 0) return sentences;
  }
  return [];
}

/** What the agent said on setting out, between any commit of its own and the first edit to this file. */
export function openingWords(dialogue: Dialogue, { turn, steps }: Attribution): Sentence[] {
  const first = steps[0] ? turn.steps.indexOf(steps[0]) : 0;
  const from = turn.steps.findLastIndex((step, at) => at < first && isCommit(step));
  const replies = turn.steps.flatMap((step, at) => (at > from && at < first && isRemark(step, "reply") ? [at] : []));
  // The last is what it said with the edit in view.
  return replies
    .filter((_, order) => order < 2 || order === replies.length - 1)
    .flatMap((at) => dialogue.said(turn, at).slice(0, 4));
}

function isCommit(step: Step): boolean {
  return isCommitCommand(step) && step.outcome !== "failed";
}

function positionsIn(turn: Turn, { steps }: Attribution): Map<number, Position> {
  const own = new Set<Step>(steps);
  const ownAt = turn.steps.flatMap((step, at) => (own.has(step) ? [at] : []));
  const [first = 0, last = 0] = [ownAt[0], ownAt.at(-1)];
  const from = turn.steps.findLastIndex((step, at) => at < first && isCommit(step));
  const nextCommit = turn.steps.findIndex((step, at) => at > last && isCommit(step));
  const lastEdit = turn.steps.findLastIndex(({ kind }) => kind === "edit");
  const closing = turn.steps.findLastIndex((step, at) => at > Math.max(lastEdit, last) && isRemark(step, "reply"));

  const positions: [at: number, position: Position, distance: number][] = [];
  // Walking backwards: the edits that come next, and how many messages stand before them.
  let ahead = { own: false, any: false, messages: 0, sinceOwn: Number.POSITIVE_INFINITY };
  for (let at = turn.steps.length - 1; at >= 0; at--) {
    const step = turn.steps[at];
    if (step && (own.has(step) || step.kind === "edit")) {
      const sameBatch = ahead.any && ahead.messages === 0;
      ahead = {
        own: own.has(step) || (sameBatch && ahead.own),
        any: true,
        messages: 0,
        sinceOwn: own.has(step) ? 0 : ahead.sinceOwn,
      };
    }
    if (step?.kind !== "remark") continue;
    let position: Position = "during";
    if (step.role === "plan") position = "plan";
    else if (at < from || (nextCommit >= 0 && at > nextCommit && nextCommit < lastEdit)) position = "outside";
    else if (at === closing) position = "closing";
    else if (ahead.any && ahead.messages === 0) position = ahead.own ? "adjacent" : "elsewhere";
    const isAside = step.role === "intent" && position !== "adjacent";
    const farThinking = step.role === "thinking" && ahead.sinceOwn > THINKING_REACH;
    if (!isAside && !farThinking && step.role !== "feedback") {
      positions.push([
        at,
        position,
        position === "plan" || position === "closing" ? 0 : Math.min(ahead.sinceOwn, Math.abs(at - last)),
      ]);
    }
    if (step.role === "reply" || (step.role === "thinking" && !isRemark(turn.steps[at - 1], "reply"))) ahead.sinceOwn++;
    // A reply and the thinking before it are one message.
    if (step.role === "thinking" || (step.role === "reply" && !isRemark(turn.steps[at - 1], "thinking")))
      ahead.messages++;
  }
  const nearest = positions.sort((a, b) => a[2] - b[2]).slice(0, MOST_REMARKS);
  return new Map(nearest.sort((a, b) => a[0] - b[0]).map(([at, position]) => [at, position]));
}

function readingOf(sentence: Sentence): Reading {
  const known = readings.get(sentence);
  if (known) return known;
  const text = withoutInterjection(sentence.text);
  const insight = insightOf(sentence, text);
  const reading = { text, insight, isObstacle: Number.isFinite(insight) && namesObstacle(text) };
  readings.set(sentence, reading);
  return reading;
}

/** Minus infinity for a sentence that is never worth keeping. */
function insightOf(sentence: Sentence, text: string): number {
  const words = wordCount(text);
  const useless =
    sentence.isHeading ||
    words < 4 ||
    words > 70 ||
    isNarration(text) ||
    onlyPoints(text) ||
    // It broke off at a line that read as code.
    /\([^()]*$/.test(text) ||
    // Thinking often starts by quoting the prompt.
    /^"[^"]*"\.?$/.test(text) ||
    // A brief for a subagent tells it where to look.
    (sentence.role === "intent" && isNarration(`let me ${text}`)) ||
    /\b(?:to|because|is|would be):$|^(?:Is |Are |Was |[,;.)])/.test(text) ||
    /^(verif|test(ing| plan))/i.test(sentence.heading);
  const heading = fold(sentence.heading);
  return useless
    ? Number.NEGATIVE_INFINITY
    : (isDiagnosis(text) ? 2 : 0) +
        (givesCause(text) ? 1.6 : 0) +
        (describesResult(text) ? -0.5 : namesFault(text) ? 1 : 0) +
        (statesChange(text) ? 0.3 : 0) +
        (/^(context|problem|why|background|motivation|root cause|goal)/.test(heading) ? 1 : 0) -
        (isDoubtful(text) ? 2.5 : 0) -
        (text.endsWith(":") ? 0.8 : 0) -
        (words < 8 ? 0.7 : 0) -
        (/\bimports?\b/.test(text) ? 1.5 : 0) -
        (/\blines? ~?\d/i.test(text) ? 0.7 : 0) -
        (sentence.role === "thinking" ? 0.6 : 0);
}

/** Plans and summaries often give each file a heading, and then do not name it again. */
function headingWeight(sentence: Sentence, topic: Topic): number {
  if (sentence.headingTerms.files.length === 0) return 0;
  const { namesFile, namesOthers } = topic.bearing(sentence.headingTerms);
  return namesFile ? 1.5 : namesOthers ? -2 : 0;
}

function isRemark(step: Step | undefined, role: string): boolean {
  return step?.kind === "remark" && step.role === role;
}
