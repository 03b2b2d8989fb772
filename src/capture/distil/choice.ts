// Which of the agent's numbered options or findings a prompt such as "do 1 and 3" picks.
import { isNarration, offersChoice } from "./cues.ts";
import type { Sentence } from "./dialogue.ts";
import { textOf } from "./excerpt.ts";
import { wordCount } from "./prose.ts";
import type { Ranking } from "./ranking.ts";
import { onlyAssents } from "./standing.ts";
import { overlap, termsOf } from "./terms.ts";

export interface Choice {
  /** The item that this file's change is for. */
  taken: Sentence[];
  /** No other was picked with it. */
  isOnly: boolean;
  /** The first sentence of each other item, where they were alternatives. */
  declined: Sentence[];
}

const ORDINALS = ["first", "second", "third", "fourth", "fifth"];

const REFUSAL =
  /\b(?:not|no to|don['’]?t|(?:anything|all) but|except|skip|ignore|instead of|rather than)(?: (?:do|use|with|the|option|approach))* #?(?:\d{1,2}|first|second|third|fourth|fifth|(?<=(?:option|approach) )[a-e])\b|\b\d{1,2} (?:is (?:too|not|wrong|bad)|isn['’]t|won['’]t)\b/gi;
const ONLY_PICKS =
  /^(?:(?:ok|okay|yes|yeah|please|let'?s|do|go|with|take|option)\W+)*#?(?:\d{1,2}|[a-e])\W*(?:please\W*)?$/i;
const RECOMMENDS_OPTION =
  /\bI(?:['’]d| would)? (?:suggest|recommend|go with|lean towards?) (?:option|approach) (\d|[a-e])\b/i;
const NAMES_OPTION = /\b(?:option|approach) (\d|[a-e])\b/gi;
const BOTH = /\b(?:do|combine) (?:both|them|all)\b|\b(?:option|approach) \w (?:and|plus|with|\+) \w\b/i;
const MARKED_BEST = /\(recommended\)/i;
const TAKES_ALL = /\b(?:fix|do|address) (?:the rest|them all|all|both)\b(?!.*\b(?:but|except)\b)/i;
/** It is a way to go about the work, and no design. */
const OF_WORKFLOW = /\b(?:sub-?agents?|(?:this|a new|a separate) (?:session|branch|pr|commit))\b/i;
const TAKES_OTHER = /\bthe other\b|\banything but\b/i;

const SHORT_PROMPT = 10;
const LIKELY = 0.7;

/** `question` is the prompt that `offered` answered. */
export function choiceIn(prompt: string, offered: Sentence[], question: string, ranking: Ranking): Choice | undefined {
  const listed = lastList(offered);
  const unlisted = offered.filter(({ label }) => !label);
  const itemOf = (label: string): Sentence[] => listed.filter((sentence) => sentence.label === label);
  const fitOf = (label: string): number => ranking.fit(itemOf(label));
  const named = pickedLabels(prompt, [...listed, ...unlisted]);
  // "Do 1" in answer to a question can mean nothing else.
  const isPlain =
    named.length === 1 &&
    (ONLY_PICKS.test(prompt) || onlyAssents(prompt)) &&
    offered.at(-1)?.text.endsWith("?") === true;
  // A number in a longer prompt may come from a list that the person pasted.
  const isMeant = (label: string): boolean => {
    const title = new RegExp(`\\b${label}\\. (.{15,})`).exec(prompt)?.[1];
    if (title) return itemOf(label).some(({ terms }) => overlap(termsOf(title), terms) >= 0.4);
    return isPlain || fitOf(label) >= (wordCount(prompt) <= SHORT_PROMPT ? 0.3 : LIKELY);
  };
  if (named.length === 0 && TAKES_ALL.test(prompt)) {
    const [best = ""] = listed.flatMap(({ label }) => label ?? []).sort((a, b) => fitOf(b) - fitOf(a));
    return fitOf(best) >= LIKELY ? { taken: itemOf(best), isOnly: false, declined: [] } : undefined;
  }
  const picked = named.filter(isMeant);
  const [closest] = picked.toSorted((a, b) => fitOf(b) - fitOf(a));
  if (!closest || (fitOf(closest) < LIKELY && OF_WORKFLOW.test(textOf(itemOf(closest))))) return undefined;
  const isEither = picked.length === 1 && offersChoice(`${prompt} ${question} ${textOf(offered.slice(0, 3))}`);
  const others = listed.filter(({ label, previous }) => label !== previous?.label && label !== closest);
  return { taken: itemOf(closest), isOnly: named.length === 1, declined: isEither ? others.slice(0, 3) : [] };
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

export function pickedLabels(prompt: string, offered: Sentence[]): string[] {
  const labels = [...new Set(offered.flatMap(({ label }) => label ?? []))];
  if (labels.length === 0) return [];
  if (onlyAssents(prompt)) return recommendedIn(offered, labels);
  const refused = labelsIn(prompt.match(REFUSAL)?.join(", ") ?? "", labels);
  const left = labels.filter((label) => !refused.includes(label));
  const picked = labelsIn(prompt, labels).filter((label) => left.includes(label));
  return picked.length === 0 && refused.length > 0 && left.length === 1 && TAKES_OTHER.test(prompt) ? left : picked;
}

/** A plain "yes" to a list of options takes the one that the agent recommends. */
function recommendedIn(reply: Sentence[], labels: string[]): string[] {
  const named = reply.flatMap(({ text, label }) =>
    label && MARKED_BEST.test(text) ? label : (RECOMMENDS_OPTION.exec(text)?.[1]?.toUpperCase() ?? []),
  );
  // It may go on to say when another is better.
  const talk = textOf(reply.filter(({ label }) => !label));
  const spokenOf = [...talk.matchAll(NAMES_OPTION)].map(([, label = ""]) => label.toUpperCase());
  return new Set([...named, ...spokenOf]).size === 1 && !BOTH.test(talk)
    ? labels.filter((label) => label === named[0])
    : [];
}

function labelsIn(prompt: string, labels: string[]): string[] {
  const named = [
    ...[...prompt.matchAll(/(?<![\w.-])(\d)[–-](\d)(?![\w.-])/g)].flatMap(([, from, to]) =>
      labels.filter((label) => Number(label) >= Number(from) && Number(label) <= Number(to)),
    ),
    ...(prompt.match(
      /(?<![\w.-]|\b(?:the|all|these|those) )\d{1,2}(?![\w-]|\.\d| (?!looks|sounds|seems|works|makes|thanks|plus)[a-z]{3,}s\b)/g,
    ) ?? []),
    ...[...prompt.matchAll(/\b(?:option|approach|with|do) ([a-e])\b(?! \w{3})/gi)].map(([, letter = ""]) =>
      letter.toUpperCase(),
    ),
    ...(/\bthe latter\b/i.test(prompt) ? labels.slice(-1) : /\bthe former\b/i.test(prompt) ? labels.slice(0, 1) : []),
    ...ORDINALS.flatMap((word, at) =>
      new RegExp(`\\bthe ${word}\\b|\\b${word} (one|option)`, "i").test(prompt) ? [labels[at]] : [],
    ),
  ];
  return labels.filter((label) => named.includes(label));
}
