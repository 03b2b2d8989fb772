import type { Turn } from "../../../providers/session.ts";
import type { Attribution } from "../match/attribute.ts";
import {
  asksForChange,
  fold,
  givesCause,
  isNarration,
  isProcedural,
  isProposal,
  namesFault,
  statesChange,
  withoutInterjection,
} from "./cues.ts";
import type { Dialogue, Sentence } from "./dialogue.ts";
import { wordCount } from "./prose.ts";
import { lastProposal, openingWords } from "./remarks.ts";
import { overlap, type Terms, type Topic, termsOf } from "./topic.ts";

/** What the person asked for, and what it answered when it does not stand alone. */
export interface Request {
  prompt: Sentence[];
  standsAlone: boolean;
  /** The person's earlier request that the prompt follows up. */
  earlier: Sentence[];
  /** What the agent had proposed or found, which the prompt accepts. */
  proposal: Sentence[];
  /** How the agent put the task, where nothing else says what a few words meant. */
  understood: Sentence[];
  /** The options that the person passed over. */
  declined: Sentence[];
}

const PROMPT_CHARS = 420;
const EARLIER_CHARS = 260;
const PROPOSAL_CHARS = 380;
const TURNS_BACK = 5;
const BARE_WORDS = 5;
/** Past this many words a prompt says enough, even if it starts with "yes". */
const FULL_WORDS = 22;
const FOLLOWS_UP =
  /^\W*(?:y|yes|yep|yeah|yup|ok|okay|sure|no|nope|go|do|great|good|sounds|agreed?|right|continue|proceed)\b|\b(?:it|that(?! (?:the|an?|we|i|you|once|all|no)\b)|this(?! (?:branch|repo|pr|project)\b)|these|those|them|both|option|above|again|still|the (?:plan|rest|others?|same|fix(?:es)?|issues?|findings?|comments?|suggestions?|first|second|third|latter|former))\b|(?:^|[\s#])\d\b/;
const OPENS_MATTER = /^(?:fix )?(?:\w+ )?(?:lint\w*|tests?|ci|build)\b(?: \w+){0,2}(?: (?:fail|error|broke)\w*)?\W*$/;
const ASSENT = /^\W*(?:(?:yes|yep|yeah|ok|okay|sure)\W+)?(?:let's |please )?(?:do|fix|add) (?:it|that|this)\b/;
/** A slash command or a question does not accept what was proposed. */
const ASKS_ANEW = /^(?:\/\S+$|(?:why|what|how|where|is|are|does|did)\b.*\?$)/;
const AGREES =
  /^\W*(?:y|yes|yep|yeah|yup|ok|okay|sure|go|sounds|agreed?|continue|proceed)\b|\b(?:implement|do|fix|apply|add|try|support) (?:it|that|this|these|those|them|both|the \w+)\W*$|\byour (?:suggest|propos|recommend)/;
const ORDINALS = ["first", "second", "third", "fourth", "fifth"];
const OFFERS_CHOICE = /\b(?:options?|approach(?:es)?|alternatives?|ways)\b/i;

export function findRequest(dialogue: Dialogue, attribution: Attribution, topic: Topic): Request {
  const { turn } = attribution;
  const whole = dialogue.prompt(turn);
  const prompt = excerpt(whole, topic, PROMPT_CHARS);
  const request: Request = {
    prompt,
    standsAlone: standsAlone(prompt),
    earlier: [],
    proposal: [],
    understood: [],
    declined: [],
  };
  if (request.standsAlone) return request;

  const ownPlan = turn.steps.findIndex((step) => step.kind === "remark" && step.role === "plan");
  const opensWithPlan = ownPlan === 0 || (ownPlan > 0 && dialogue.before(turn, 1).length === 0);
  const offered = opensWithPlan ? dialogue.said(turn, ownPlan) : lastProposal(dialogue, turn);
  const listed = lastList(offered);
  // A number in a longer prompt may come from a list that the person pasted.
  const fits = (label: string): boolean => {
    const item = listed.filter((sentence) => sentence.label === label);
    const title = new RegExp(`\\b${label}\\. (.{15,})`).exec(textOf(prompt))?.[1];
    if (title) return item.some(({ terms }) => overlap(termsOf(title), terms) >= 0.4);
    return wordCount(textOf(prompt)) <= 2 * BARE_WORDS || item.some(({ terms }) => topic.bearing(terms).score > 0.7);
  };
  const picked = pickedLabels(textOf(prompt), listed).filter(fits);
  const answers = !opensMatter(textOf(prompt));
  request.earlier =
    opensWithPlan || (!answers && asksForChange(textOf(prompt)))
      ? []
      : earlierRequest(dialogue, turn, topic, answers && isBare(prompt) && whole.length > 0);
  const opening = openingWords(dialogue, attribution);
  if (picked.length > 0) {
    const items = picked.map((label) => listed.filter((sentence) => sentence.label === label));
    request.proposal = leading(closest(items, topic), PROPOSAL_CHARS);
    const isChoice =
      picked.length === 1 && OFFERS_CHOICE.test(textOf([...prompt, ...request.earlier, ...offered.slice(0, 3)]));
    if (isChoice) request.declined = otherOptions(listed, picked);
  } else if (offered[0]?.role === "plan") {
    request.proposal = gistOfPlan(offered);
  } else if (answers && mayAccept(prompt)) {
    request.proposal = gistOfReply(offered, topic, termsOf(textOf(opening)), ASSENT.test(fold(textOf(prompt))));
  }
  if (isBare(prompt) && isBare([...request.earlier, ...request.proposal])) {
    const telling = opening.filter(
      ({ text }) => wordCount(withoutInterjection(text)) > BARE_WORDS + 1 && !/\bskill\b/.test(text),
    );
    const worth = ({ text, terms }: Sentence): number =>
      topic.bearing(terms).score + (statesChange(withoutInterjection(text)) ? 1 : 0) - (isNarration(text) ? 2 : 0);
    const [statement] = telling.sort((a, b) => worth(b) - worth(a));
    request.understood = statement ? [statement] : [];
  }
  return request;
}

/** A later turn often only adjusts the work, whose reason is in the `opening` turn's request or plan. */
export function originOf(dialogue: Dialogue, opening: Turn, request: Request, topic: Topic): Sentence[] {
  const plan = [dialogue.said(opening, 0), lastProposal(dialogue, opening)].find(([first]) => first?.role === "plan");
  const asked = excerpt(dialogue.prompt(opening), topic, EARLIER_CHARS);
  const origin = standsAlone(asked) && !isProcedural(textOf(asked)) ? asked : plan ? gistOfPlan(plan) : [];
  const known = [...request.prompt, ...request.earlier, ...request.proposal];
  const isExplained =
    known.some(({ text }) => namesFault(text) || givesCause(text)) || wordCount(textOf(request.prompt)) > FULL_WORDS;
  const isLinked = origin.some(({ terms }) => topic.bearing(terms).score > 0.6);
  return isLinked && !isExplained && !origin.some((sentence) => known.includes(sentence)) ? origin : [];
}

/** A prompt may ask for several things, with an "also" between them, of which this file has only one. */
export function asksForOtherWork(sentence: Sentence, { prompt }: Request, topic: Topic): boolean {
  const lists = prompt.some(({ text, previous }) => previous && /^(?:and |also|then )/.test(fold(text)));
  const score = ({ terms }: Sentence): number => topic.bearing(terms).score;
  return lists && prompt.includes(sentence) && score(sentence) <= 0 && prompt.some((other) => score(other) > 0.6);
}

/** The sentences in a row, with a mark wherever something between them is left out. */
export function joinExcerpt(sentences: readonly Sentence[]): string {
  return sentences
    .map((sentence, at) => {
      const skipped = at > 0 && (sentence.previous !== sentences[at - 1] || sentence.afterGap);
      const bullet = sentence.first && sentence.listed ? "- " : "";
      if (at === 0) return bullet + sentence.text;
      return `${skipped ? " […]" : ""}${sentence.block === sentences[at - 1]?.block ? " " : `\n${bullet}`}${sentence.text}`;
    })
    .join("");
}

function isBare(sentences: readonly Sentence[]): boolean {
  return wordCount(textOf(sentences)) <= BARE_WORDS;
}

function textOf(sentences: readonly Sentence[]): string {
  return sentences.map(({ text }) => text).join(" ");
}

/** "lint fails" and "add a timeout" are short, but answer nothing. */
function opensMatter(prompt: string): boolean {
  const plain = fold(prompt);
  return (
    OPENS_MATTER.test(plain) || (asksForChange(prompt) && !FOLLOWS_UP.test(plain) && termsOf(prompt).stems.size > 1)
  );
}

/** A prompt with an instruction of its own refers to the work so far, not to anything put forward. */
function mayAccept(prompt: Sentence[]): boolean {
  const plain = fold(textOf(prompt));
  return !ASKS_ANEW.test(plain) && (isBare(prompt) || AGREES.test(plain));
}

function standsAlone(prompt: Sentence[]): boolean {
  const text = textOf(prompt);
  return !isBare(prompt) && (wordCount(text) > FULL_WORDS || !FOLLOWS_UP.test(fold(text)));
}

/** All of a short message. Of a long one, its opening and then what bears most on the file. */
function excerpt(sentences: Sentence[], topic: Topic, room: number): Sentence[] {
  if (textOf(sentences).length <= room) return sentences;
  const worth = (sentence: Sentence, at: number): number =>
    topic.bearing(sentence.terms).score +
    (topic.bearing(sentence.headingTerms).namesFile ? 1 : 0) +
    (at === 0 ? 9 : 1.2 / at);
  const ranked = sentences
    .map((sentence, at) => ({ sentence, worth: worth(sentence, at) }))
    .sort((a, b) => b.worth - a.worth);
  const kept = new Set<Sentence>();
  let left = room;
  for (const { sentence, worth } of ranked) {
    if (kept.size > 0 && (sentence.text.length > left || worth < 0.5)) continue;
    kept.add(sentence);
    left -= sentence.text.length;
  }
  return sentences.filter((sentence) => kept.has(sentence));
}

/** The nearest earlier prompt that says something, unless work on something else came between. */
function earlierRequest(dialogue: Dialogue, turn: Turn, topic: Topic, needed: boolean): Sentence[] {
  const candidates = dialogue.before(turn, TURNS_BACK).flatMap((earlier, distance) => {
    const sentences = excerpt(dialogue.prompt(earlier), topic, EARLIER_CHARS);
    if (isBare(sentences) || isProcedural(textOf(sentences))) return [];
    const link = Math.max(...sentences.map(({ terms }) => topic.bearing(terms).score));
    const finished = earlier.steps.some(({ kind }) => kind === "edit");
    // A request that was carried out has to show in its words that this is more of the same.
    if (link < (finished && (!needed || distance > 0) ? 0.8 : distance > 0 ? 0.2 : -9)) return [];
    return [
      {
        sentences,
        worth: Math.min(link, 2) + (standsAlone(sentences) ? 0.5 : 0) - distance * 0.7 - (finished ? 0.8 : 0),
      },
    ];
  });
  const best = candidates.sort((a, b) => b.worth - a.worth)[0];
  const changesSubject = /\b(?:unrelated|different topic|something else)\b/.test(fold(textOf(dialogue.prompt(turn))));
  return best && !changesSubject && best.worth >= (needed ? -0.3 : 0.7) ? best.sentences : [];
}

/** A reply may number its findings and then its options. An answer is to the last such list. */
function lastList(reply: Sentence[]): Sentence[] {
  const labelled = reply.filter(
    ({ label, text }) => label && !(text.endsWith("?") && isNarration(text) && /\b(?:you|should we)\b/i.test(text)),
  );
  const restarts = ({ label = "" }: Sentence, at: number): boolean =>
    /^[1A]$/.test(label) && labelled[at - 1]?.label !== label;
  return labelled.slice(Math.max(0, labelled.findLastIndex(restarts)));
}

/** The labels of the list items that a prompt such as "do 1 and 3" or "the second" picks. */
function pickedLabels(prompt: string, offered: Sentence[]): string[] {
  const labels = [...new Set(offered.flatMap(({ label }) => label ?? []))];
  if (labels.length === 0) return [];
  const named = [
    ...(prompt.match(/(?<![\w.-]|\b(?:the|all|these|those) )\d{1,2}(?![\w-]|\.\d)/g) ?? []),
    ...[...prompt.matchAll(/\b(?:option|approach|with|do) ([a-e])\b(?! \w{3})/gi)].map(([, letter = ""]) =>
      letter.toUpperCase(),
    ),
    ...ORDINALS.flatMap((word, at) =>
      new RegExp(`\\bthe ${word}\\b|\\b${word} (one|option)`, "i").test(prompt) ? [labels[at]] : [],
    ),
  ];
  return labels.filter((label) => named.includes(label));
}

function closest(items: Sentence[][], topic: Topic): Sentence[] {
  const link = (item: Sentence[]): number => Math.max(...item.map(({ terms }) => topic.bearing(terms).score));
  return items.toSorted((a, b) => link(b) - link(a))[0] ?? [];
}

function otherOptions(offered: Sentence[], picked: string[]): Sentence[] {
  const openings = offered.filter(
    ({ label, previous }) => label && label !== previous?.label && !picked.includes(label),
  );
  return openings.slice(0, 3);
}

/** A plan's title, and how it states the problem. */
function gistOfPlan(plan: Sentence[]): Sentence[] {
  const title = plan[0]?.isHeading ? plan.slice(0, 1) : [];
  const body = plan.filter(({ isHeading }) => !isHeading);
  const problem = body.filter(({ heading }) =>
    /^(context|problem|background|summary|goal|overview|why|motivation)/i.test(heading),
  );
  return leading([...title, ...(problem.length > 0 ? problem : body)], PROPOSAL_CHARS);
}

/** The part of a reply that the agent then took up, judged by its `opening` words and by the change. */
function gistOfReply(reply: Sentence[], topic: Topic, opening: Terms, accepted: boolean): Sentence[] {
  const blocks = new Map<number, Sentence[]>();
  for (const sentence of reply) {
    const text = withoutInterjection(sentence.text);
    if (
      wordCount(text) > 3 &&
      !/^(?:after that|later)\b/.test(fold(text)) &&
      !/^`?[\da-f]{7,40}\b/.test(text) &&
      (!isNarration(text) || (wordCount(text) > 7 && isProposal(text)))
    ) {
      blocks.set(sentence.block, [...(blocks.get(sentence.block) ?? []), sentence]);
    }
  }
  // A reply first reports what was done. What it puts forward comes after a word such as "next".
  const offerStarts = reply.find(({ text }) => isProposal(text))?.block ?? Number.POSITIVE_INFINITY;
  const worth = ({ terms, text, block }: Sentence): number =>
    Math.min(topic.bearing(terms).score, 3) +
    overlap(terms, opening) * 4 +
    (block >= offerStarts ? 0.8 : 0) -
    (/^(?:i )?\w+ed |\bnow\b|^or /.test(fold(text)) ? (accepted ? 1.2 : 3) : 0) -
    (wordCount(text) < 8 ? 0.8 : 0);
  const [best] = [...blocks.values()]
    .map((block) => ({ block, worth: Math.max(...block.map(worth)) }))
    .sort((a, b) => b.worth - a.worth);
  const onlyLeadsIn = best?.block.length === 1 && best.block[0]?.text.endsWith(":");
  if (!best || onlyLeadsIn || best.worth < (accepted ? 0.9 : 1.4)) return [];
  // A list item often makes sense only under the line that brings the list in.
  const first = best.block[0];
  const leadIn = first?.listed ? reply.findLast(({ block, listed }) => block < first.block && !listed) : undefined;
  if (/^(?:after that|later)\b/.test(fold(leadIn?.text ?? "")) && best.worth < 2.5) return [];
  const needsLeadIn = leadIn?.text.endsWith(":") && wordCount(leadIn.text) > 3 && wordCount(textOf(best.block)) < 14;
  return leading([...(leadIn && needsLeadIn ? [leadIn] : []), ...best.block], PROPOSAL_CHARS);
}

/** As many sentences from the start as fit, and always one. */
function leading(sentences: Sentence[], room: number): Sentence[] {
  let used = 0;
  const overflow = sentences.findIndex(({ text }, at) => {
    used += text.length;
    return at > 0 && used > room;
  });
  return overflow < 0 ? sentences : sentences.slice(0, overflow);
}
