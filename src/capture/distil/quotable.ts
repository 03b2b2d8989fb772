// Makes a sentence of the agent's readable without the message around it.
import {
  after,
  fold,
  isNarration,
  isTakenBack,
  offersChoice,
  refersBack,
  statesChange,
  withoutAnnouncement,
  withoutInterjection,
} from "./cues.ts";
import type { Sentence } from "./dialogue.ts";
import { withoutLeadIn, withoutLineNumbers } from "./headline.ts";
import { wordCount } from "./prose.ts";
import type { Candidate, Ranking } from "./ranking.ts";

/** Words to record, and the sentences that they use up. */
export interface Quote {
  text: string;
  sentences: Sentence[];
  /** Without its opening words, an idea would read as what was done. */
  isVerbatim?: boolean;
  /** The same without the line that brings in its list. */
  item?: string;
}

/** "`cart.js` - Added…" */
export const FILE_LABEL = /^`?[\w./-]+\.[a-z]{1,4}(?::[\d,-]+)?`?(?: \([^)]*\))?(?::| [—–-]) /;
const LABEL_OF_SENTENCE = new RegExp(`${FILE_LABEL.source}(?=[A-Z][a-z]+ )`);
const NEXT_STEP =
  /(?:,|;| ~| -|,? and) (?:and )?(?:then|after that|next|so) (?:i'll|i will|let me)\b|, then (?:\w+ing|update|run|verify|test|commit)\b|,? and then i\b| before i\b(?!.*\bbecause\b)|(?: ~| -|,) let me\b/;
/** A number, a severity or a place in the file, which meant something in the agent's own list. */
const LIST_LABEL =
  /^(?:(?:(?:fix )?(?:fix|issue|thread|item|task|finding|critical|important|comment|step|stage|phase|change|edit|commit|problem|bug|lines?) #?\d[\d &,-]*\w?|#\d+|p\d(?: #\d+)?|critical|high|medium|low|minor|task|plan|(?:bug )?fixed|done|summary|result|short answer|the change is \w+)(?: \([^)]*\))?(?: ?[:~.-] )|(?:fix|feat|docs|chore|refactor|perf|test|style)(?:\([^)]*\))?!?: (?=[a-z]))+/;
/** "Copilot #2785477238 (line 80) - " */
const REVIEWERS = /^[\w[\]-]+ #\d{6,}(?: \+ [\w[\]-]+ #\d{6,})*(?: \([^)]*\))?(?::| [—–-]) /;
const POINTS_INTO_CHAT =
  /(?<![\w/])#\d{1,2}\b|\b(?:option|approach|thread|critical|finding|item|task|issue) (?:\d{1,2}|[b-e])\b|\b(?:above|below|the user (?:wants|is|said|asked)|they want|you asked|your (?:other |exact |original )?(?:question|command|suggestion|point)|as requested|we discussed)\b/;
const UNFINISHED =
  /\b(?:is|are|be|was|were|follow\w*|this|these|that|like|to|with|as|from|of|for|in|by|now|here|so|because|means|does|do|has|have|changes?|fix(?:es)?|\d+ \w+|two \w+|three \w+|either|show|explain|verif(?:y|ies)|covers?|highlights?|includes?|including|became?s?)$/;
const cleanings = new Map<string, string | undefined>();
const LONGEST_LIST = 300;
const LEAST_ANTECEDENT = 0.5;
const LEAST_SIBLING = 0.3;

/** Undefined where it cannot be made to stand alone. */
export function quoteOf({ sentence, passage, links }: Candidate, ranking: Ranking): Quote | undefined {
  const own = withItems(sentence, passage.sentences);
  if (!own) return undefined;
  // The entry says which file it is for.
  const isLabelled = links.namesFile === 1 && LABEL_OF_SENTENCE.test(own.text);
  if (isLabelled) own.text = own.text.replace(LABEL_OF_SENTENCE, "");
  const { previous, lead, afterGap } = sentence;
  const list = listAround(sentence, passage.sentences, ranking);
  if (list) return list;
  if (!leansBack(own.text)) {
    const isFragment =
      !isLabelled && sentence.first && lead !== "" && (/^(?:[a-z]|\w+[^s\W]s )/.test(own.text) || isBareName(own.text));
    if (!isFragment) return own;
    const opening = cleaned(lead);
    return opening && wordCount(lead) <= 16
      ? { ...own, text: `${opening.replace(/[.:]$/, "")}: ${own.text}`, item: own.text }
      : undefined;
  }
  const isKnown = previous && !afterGap && !previous.listed === !sentence.listed && !previous.text.endsWith(":");
  if (isKnown && isTakenBack(previous.text, sentence.text) && sentence.role !== "thinking") {
    return { text: `${previous.text} ${sentence.text}`, sentences: [previous, sentence], isVerbatim: true };
  }
  const before = isKnown && ranking.fit([previous]) >= LEAST_ANTECEDENT ? cleaned(previous.text) : undefined;
  return previous && before && !leansBack(before)
    ? { text: `${asStatement(before)} ${asStatement(own.text)}`, sentences: [previous, ...own.sentences] }
    : undefined;
}

/** The sentence as it reads in a record: no announcement, a capital, and a full stop. */
export function asStatement(text: string): string {
  const bare = withoutLeadIn(withoutLineNumbers(withoutAnnouncement(text))).replace(/[,;]$/, "");
  const capital = /^[a-z]+[ ,'’]/.test(bare) ? bare.charAt(0).toUpperCase() + bare.slice(1) : bare;
  return /[.!?。！？…]["”)]?$/.test(capital) ? capital : `${capital}.`;
}

/** Without what is said to the person, or of the next step. Undefined if the rest makes sense only in the chat. */
export function cleaned(said: string): string | undefined {
  if (cleanings.size > 5000) cleanings.clear();
  if (!cleanings.has(said)) cleanings.set(said, clean(said));
  return cleanings.get(said);
}

function clean(said: string): string | undefined {
  // "Comment 1 (id: 7): …" has lost its number by now.
  const plain = withoutInterjection(said)
    .replace(/^\([^()]*\): /, "")
    .replace(REVIEWERS, "");
  const step = withoutAnnouncement(plain);
  const whole = after(LIST_LABEL, /^fix \w+ #?\d+\W/.test(fold(step)) ? step : plain);
  // "…, so I'll use a set instead" is the decision itself.
  const stated = /\binstead\b/.test(whole) ? whole : whole.slice(0, NEXT_STEP.exec(fold(whole))?.index);
  const text = withoutAside(stated);
  const isBroken = /\([^()]*$|^[,;.)#]|``|^(?:\w+: )?"[^"]*(?:"\.?)?$|^(?:Is|Are|Was) |^[\w.]+\(.*\) ?[};]$/.test(text);
  const words = wordCount(text);
  return isBroken ||
    !isWorded(text) ||
    words < 3 ||
    words > 70 ||
    isNarration(text) ||
    POINTS_INTO_CHAT.test(fold(text))
    ? undefined
    : text;
}

/** "There is no test for it — that is what #8 flagged" is whole before the dash. */
function withoutAside(text: string): string {
  const at = text.lastIndexOf(" — ");
  const isAside = at > 0 && POINTS_INTO_CHAT.test(fold(text.slice(at))) && wordCount(text.slice(0, at)) > 7;
  return isAside ? text.slice(0, at) : text;
}

/** Code with a label, a row of a table and a list of names are no sentences. */
function isWorded(text: string): boolean {
  const outside = text.replace(/`[^`]*`|\S*\w\.[a-z]{1,4}\b\S*/g, "");
  const longest = Math.max(
    ...outside.split(/ [—–→] /).map((cell) => wordCount(cell.replace(/(?<= |^)[!-/:-@[-`{-~]+(?= |$)/g, ""))),
  );
  return longest >= (/ [—–→] .* [—–→] /.test(outside) ? 5 : 2) && !/[—–-] same (?:for|as)\b|\(same \w+\)/.test(text);
}

/** A sentence that brings in a list needs its items. One that brings in code has to be whole without it. */
function withItems(sentence: Sentence, message: Sentence[]): Quote | undefined {
  const text = sentence.isHeading ? undefined : cleaned(sentence.text);
  if (!text?.endsWith(":")) return text === undefined ? undefined : { text, sentences: [sentence] };
  const rest = message.slice(message.indexOf(sentence) + 1);
  const end = rest.findIndex(({ lead }) => !lead.endsWith(sentence.text));
  const items = rest[0]?.afterGap ? [] : rest.slice(0, end < 0 ? undefined : end);
  const list = items.map((item) => item.text.replace(/[.,;]$/, "")).join("; ");
  const isWhole = !rest[items.length]?.listed || (rest[items.length]?.lead === sentence.lead && sentence.listed);
  if (items.length > 0 && isWhole && list.length <= LONGEST_LIST && !list.includes(":;") && !list.endsWith(":")) {
    return { text: `${text} ${list}`, sentences: [sentence, ...items] };
  }
  return leavesOpen(text) ? undefined : { text, sentences: [sentence] };
}

/** One of "three issues" misleads where the change is for all of them. */
function listAround(item: Sentence, message: Sentence[], ranking: Ranking): Quote | undefined {
  const opening =
    item.listed && item.role !== "thinking" && !offersChoice(item.lead)
      ? message.find(({ text }) => text === item.lead)
      : undefined;
  const list = opening && withItems(opening, message);
  const [, ...items] = list?.sentences ?? [];
  const isOfChange = (one: Sentence): boolean =>
    ranking.fit([one]) >= LEAST_SIBLING && !ranking.of(one)?.links.namesOthers;
  return list && items.includes(item) && items.every(isOfChange) && !leansBack(list.text) ? list : undefined;
}

/** "Retry limit (`--retries`)" is a thing in a list, and no statement. */
function isBareName(text: string): boolean {
  return wordCount(text.replace(/\(.*\)|`[^`]*`/g, "")) < 4 && /^[A-Z][\w ]+\(.*\)$/.test(text) && !statesChange(text);
}

/** It brings in what follows, and says too little without it. */
export function leavesOpen(text: string): boolean {
  return text.endsWith(":") && (wordCount(text) < 6 || UNFINISHED.test(fold(withoutLeadIn(text))));
}

/** "This branch lookup is duplicated" and "There is no test" name their subjects. */
function leansBack(text: string): boolean {
  const plain = fold(withoutAnnouncement(text));
  return (
    pointsOutside(plain) ||
    /^(?:otherwise|instead of [^,]*$|plus|same|all (?:of them|three|four)|\w+ that too)\b|\bin the same way\W*$/.test(
      plain,
    ) ||
    (refersBack(text) && !/^there\b|^both (?!are|need|have|now|were|will|of)\w+ /.test(plain)) ||
    /^(?:\S+ ){0,3}(?:it|them|this)[ .,](?!\w+ (?:is|file))/.test(plain)
  );
}

/** "Those files" does, unless the sentence has named files before. */
function pointsOutside(plain: string): boolean {
  const found = /\b(?:those|these) (?!are|were)(\w{3,}?(?=s?\b))?/.exec(plain);
  return found !== null && !(found[1] && plain.slice(0, found.index).includes(found[1]));
}
