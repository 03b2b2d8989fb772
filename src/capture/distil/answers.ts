// The words that could answer "why" in one line, read without the conversation.
import { after, describesResult, fold, isDiagnosis, isDoubtful, namesFault, refersBack, statesChange } from "./cues.ts";
import type { Sentence } from "./dialogue.ts";
import { bareStatement, fitLine } from "./headline.ts";
import { wordCount } from "./prose.ts";

export type Scored = [text: string, worth: number];

const DIAGNOSIS_OPENING =
  /^.*?\b(?:issue|problem|bug|cause|reason|insight|weakness|gap)(?: here)?(?: (?:is|was)(?: (?:clear|simple|obvious)\W+|(?: now| likely| of course)* that|:)?|:) (?:in \S+ - )?/;
const BECAUSE_OPENING =
  /^(?:(?! but | remains | (?:is|are) (?:fine|safe|correct) ).)*?\b(?:because(?! of) |since (?=(?:the|an?|it|we|they|there|th[ie]se?)\b|`))/;
/** "Because caching it would go stale" tells why it was done this way, not why it was done. */
const WEIGHS_ANOTHER_WAY = /\b(?:because|since) \w+ing (?:\S+ ){0,5}would\b/;
const PURPOSE_OPENING =
  /^.*?\b(?=so (?:that )?(?!i\b|let\b)|to (?:avoid|prevent|ensure|keep|allow|preserve|reduce|stop) )/;
/** What comes before this is the cause of what the speaker then did. */
const SO_I = /,? so (?:i|let)\b/;
const CLAUSE_BREAK = /; | (?:[—–-]|->) (?=(?:[^`]*`[^`]*`)*[^`]*$)/;
const NEXT_STEP = /^the (?:\S+ ){0,3}(?:step|improvement|change|thing|fix) (?:is|would be) to /;
const SPEAKS_OF_CHAT =
  /\b(?:(?<!if |when )you|your|i|me|my|our|let's|above|below|again|feedback|the user|wondering|the same (?:thing|for|in)|do (?:that|this|it)|put it|following plan|option \d|unrelated to|the rest|open comments|this reason|imported|commits$|(?:the|pr|copilot) (?:review(?:er)?|comment|plan|finding)s?|next (?:\w+ )?(?:step|change))\b|'s pr\b/;
const FRAGMENT =
  /^(?:but|or|and|does|only|in case|in `\S+(?: which|$)|should|read|without|[\da-f]{7,40}|@\S+) |\b(?:because|is|are|that|this|and|like|run)$|\?/;
/** "This branch lookup is duplicated" can be read alone. */
const NAMES_ITS_SUBJECT = /^there|^th(?:is|ese) (?:(?!is |are |was |\w+s )\S+ ){2,4}(?:is|are|has|does)\b/;
const ASKS_FOR_HELP = /[,:] (?:can|could) you .{0,40}\?$/;
const FITS = 95;

/** The parts of a sentence that give a reason, each with how well its form does. */
export function reasonsIn(sentence: Sentence): Scored[] {
  const stated = sentence.text.replace(ASKS_FOR_HELP, "");
  const text = withoutLabel({ text: stated });
  if (stated.endsWith("?") || isDoubtful(text)) return [];
  const clause = (opening: RegExp, strength: number): Scored[] => {
    const rest = after(opening, text);
    // The clause may have stood in brackets.
    return rest === text ? [] : [[rest.replace(/^([^(]*)\).*/, "$1"), strength]];
  };
  const statesProblem =
    /^(context|problem|background|motivation|why)/.test(fold(sentence.heading)) && !sentence.isHeading;
  const cause = fold(text).search(SO_I);
  const described = partsOf(text)
    .filter((part) => !statesChange(part) && !isDiagnosis(part) && !/\bnow\b/.test(part))
    .filter((part) => (namesFault(part) || statesProblem) && !describesResult(part))
    .map((part): Scored => [part, (namesFault(part) ? 1.8 : 0.7) + (statesProblem ? 0.7 : 0)]);
  return [
    ...(isDiagnosis(text) ? clause(DIAGNOSIS_OPENING, 2.6) : []),
    ...clause(BECAUSE_OPENING, WEIGHS_ANOTHER_WAY.test(fold(text)) ? 0.8 : 1.6),
    ...symptomWithCause(text),
    ...(cause > 0 ? [[text.slice(0, cause), 1.6] as Scored] : []),
    ...clause(PURPOSE_OPENING, statesChange(text) ? 1.3 : 0.3),
    ...described,
  ];
}

/** A sentence of a request, or each of its clauses if it joins several. */
export function requestsIn(sentence: Sentence): string[] {
  return partsOf(after(NEXT_STEP, withoutLabel(sentence)));
}

/** How much worse the text does as a trailer. Infinite if it makes no sense there. */
export function flawsOf(text: string): number {
  const line = fitLine(text, FITS);
  const plain = fold(line);
  const leansOnChat = SPEAKS_OF_CHAT.test(plain) || (refersBack(line) && !NAMES_ITS_SUBJECT.test(plain));
  if (leansOnChat || FRAGMENT.test(plain) || wordCount(line) < 3) return Number.POSITIVE_INFINITY;
  return (
    (wordCount(line) < 6 ? 1 : 0) +
    (/\b(?:have|found|is) an? (?:bug|problem|issue)\b/.test(plain) ? 1.5 : 0) +
    (/\blines? ~?\d|\b\d{2,4}-\d{2,4} /.test(plain) ? 2 : 0) +
    (/^(?:if|when|for) /.test(plain) ? 1.2 : 0) +
    (/\b(?:it|this|them)\b(?! \w{3})|^so (?:it|they|these|this) |\bit \(/.test(plain) ? 0.8 : 0) +
    (wordCount(line.replace(/`[^`]*`|"[^"]*"/g, "")) < 4 || /^`?-|: .*: /.test(plain) ? 1.5 : 0) +
    // What is cut off may be the point.
    (line === text ? 0 : line.includes("…") ? 1.2 : 0.4)
  );
}

/** A cause alone may not show what was wrong, so "files get lost because…" is better whole. */
function symptomWithCause(text: string): Scored[] {
  const cause = fold(text).indexOf(" because ");
  const start = cause < 0 ? 0 : text.lastIndexOf(", ", cause - 2) + 1;
  const whole = text
    .slice(start)
    .trim()
    .replace(/^(?:those|these) /i, "");
  const isSymptom =
    cause > 0 &&
    !statesChange(whole) &&
    !/^(?:i|we|which|so|\w+ing)\b|\b(?:now|needs?|should|must)\b/.test(fold(whole));
  return isSymptom && whole.length <= FITS ? [[whole, 1.9]] : [];
}

function partsOf(text: string): string[] {
  return text.length > 600 ? [text] : text.split(CLAUSE_BREAK).map(bareStatement);
}

/** "Before: it threw" as "it threw". */
function withoutLabel({ text }: Pick<Sentence, "text">): string {
  return bareStatement(
    text
      .replace(/^\/[\w:-]+ |^Because |^Bug fixed: /, "")
      .replace(/^(?![^:]*(?:issue|problem|bug|cause))[\w-]+(?: [\w-]+){0,2}: (?=(?:\S+ ){4})/i, ""),
  );
}
