// The words that could answer "why" in one line, read without the conversation.
import {
  after,
  asksForChange,
  fold,
  isChore,
  isErrand,
  isNarration,
  isProcedural,
  namesFault,
  refersBack,
  reportsStatus,
  statesChange,
} from "./cues.ts";
import { isPersons, type Sentence } from "./dialogue.ts";
import { bareStatement, fitLine, withoutPlea } from "./headline.ts";
import { kindOf } from "./kind.ts";
import type { Signals } from "./odds.ts";
import { wordCount } from "./prose.ts";
import { leavesOpen } from "./quotable.ts";

/** A sentence or a part of one, cut to fit a trailer. */
export interface Answer {
  text: string;
  form: Form;
}

/** What the line's own words show. */
export type Form = Signals<
  | "isFinding"
  | "isCause"
  | "isPurpose"
  | "isClause"
  | "breaksOff"
  | "hasGap"
  | "plainWords"
  | "isFault"
  | "isDenial"
  | "isRequest"
  | "isReport"
  | "hasPronoun"
  | "isFormer"
  | "isNeed"
  | "tellsProblem"
  | "tellsPurpose"
  | "tellsProcess"
  | "losesPoint"
>;

type Part = "whole" | "finding" | "cause" | "purpose" | "clause";

const FINDING_OPENING =
  /^.*?\b(?:issue|problem|bug|cause|reason|insight|weakness|gap|risk)(?: here)?(?: (?:is|was)(?: (?:clear|simple|obvious)\W+|(?: now| likely| of course)* that|:)?|:) (?:in \S+ - )?|^(?:i think )?there(?: is|'s) an? (?:issue|problem|bug)\b[^,:]{0,30}[,:] /;
const CAUSE_OPENING = /^.*?\b(?:(?<!not |not just |not only )because(?! of) |since (?=(?:the|an?|we|there)\b|`))/;
const PURPOSE_OPENING =
  /^.*?\b(?=so (?:that )?(?!i\b|let\b|far\b|also\b)|to (?:avoid|prevent|ensure|keep|allow|preserve|reduce|stop) )/;
const BENEFIT = /^this (?:lets|gives|allows|avoids|prevents|ensures|makes it) (?!.* and \w+s )/;
/** Nobody means "so it will fail" as a purpose. */
const FORETELLS_FAULT =
  /^so .*\b(?:(?:will|would|can|could|may) (?:fail|break|crash)\b(?! fast| early)|(?:isn't|is not) working)/;
/** What comes before this is the cause of what the speaker then did. */
const SO_I = /,? so (?:i|let|we)\b/;
const CLAUSE_BREAK =
  /(?:; | (?:[—–-]|->) |, (?:so|but|which means|meaning) |(?<!"): (?!true|false|nil|null|\d))(?=(?:[^`]*`[^`]*`)*[^`]*$)(?=(?:[^"]*"[^"]*")*[^"]*$)/;
const RESULT = /, (?=which |(?:caus|mak|leav|produc|forc|result|lead|break)ing )/;
/** "After a rebase, " can go where there is no room for it. */
const SETTING = /^(?:after|in|on|during|with|for|(?:even )?when|if|currently|today|right now)\b[^,]*, /;
const ONLY_SETTING = /^(?:when|if|after) (?:[^,]|, (?:and|but|or) )*$/;
/** "The log, the name and the message…" was cut before its verb. */
const ONLY_SUBJECTS = /^the [^,]+, the [^,]+,? and (?:\S+ ){0,3}\S+_$/;
const ASKS_FOR_WORK = /\b(?:should|consider|(?:can|could) (?:we|you)|let'?s|need to|add\w*|make)\b/;
const PREAMBLE =
  /^(?:\/[\w:-]+ |because |basically,? |(?:looking at|based on) [^,]+, |actually fixes the \w+ - |i (?:see|notice|found|reckon|feel like|think)(?: that)? |consider (?=\w+ing )|the (?:\S+ ){0,3}(?:step|improvement|change|thing|fix|solution|approach) (?:is|would be) (?:to|just) |[\w-]+(?: [\w-]+){0,2}: (?=(?:\S+ ){4}))+/;
const SPEAKS_OF_CHAT =
  /\b(?:(?<!if |when )you|your|i|me|my|our|let'?s|that's why|above|below|again|feedback|the user|wondering|thinking about|the same (?:thing|for|in)|do (?:that|this|it)|(?:put|add|make|keep) (?:it|them|both)|following plan|option \w|unrelated to|the rest|open comments|this (?:reason|trap|issue|problem|bug)|(?:the|pr|copilot) (?:review(?:er)?|comment|plan|finding)s?|next (?:\w+ )?(?:step|change)|(?:step|issue|item|critical|address|do|fix) \d)\b|'s pr\b|(?<![\w/])#\d{1,2}\b|\b(?:those|these) \w+s\b|\b(?:meaningful|individual|separate|each) commits?\b|\bnew branch\b|\b(?:the|one) fix\b|\b(?:fine|too)$/;
const FRAGMENT =
  /^(?:(?:take|iterate|run|return|find|exit|fall|use|call|show|check|make|add|keep|allow)s|lines? \d+\S*|but|or|and|as well|as|for (?:instance|example)|not|go,|do|does|is|are|what|how|why|like|only|then|in case|enough|all except|in `\S+(?: which|$)|should|without|so (?:basically|that (?:might|is|was|would|means))|[\da-f]{7,40}|@\S+) |\b(?:because|is|are|that|this|and|like|run)$|^(?:\S+ ){0,2}[~-] | [~_] .* [~_] .* [~_] |^\S+ _ |\?|^[^(]*\)|\([^)]*$/;
/** "This branch lookup is duplicated" can be read alone. */
const NAMES_ITS_SUBJECT = /^there|^th(?:is|ese) (?:(?!is |are |was |\w+s )\S+ ){2,4}(?:is|are|has|does)\b/;
const SIDE_MATTER = /^(?:as a bonus|there(?: is|'s| was) also|as an aside|by the way|btw|unrelated|incidentally)\b/;
/** "Three small fixes:" and "it prints this:" say nothing without what follows. */
const COUNTS_ITEMS =
  /^(?:two|three|four|five|six|several) (?:\S+ ){0,3}(?:fixes|changes|upgrades|things|improvements|cleanups|lines|follow-ups)\b.*:$|\b(?:a few|print\w* this|show\w* this)\b.*:$/;
const TELLS_OF_PAST =
  /\b(?:was|were|had|did|sent|previously|currently)\b|^(?:\S+ ){1,6}(?<!\b(?:is|are|be|been|an?|the) )[a-z]{3,}ed /;
const HAS_VERB =
  /\b(?:is|are|was|were|be|has|have|had|can|could|should|would|will|must|do|does|did)(?:n't)?\b|\w{3}ed\b/;
/** What follows may be the whole point, where it has a subject of its own. */
const OBJECTION_OPENING = /^.*?,? (?:but|yet) (?=(?:the|an?|no|there|we|users?) |`)/;
const FITS = 95;
const LONGEST_SPLIT = 600;

/** The sentence and those of its parts that make sense as a trailer. */
export function answersIn(sentence: Sentence): Answer[] {
  const stated = withoutPlea(sentence.text);
  const bare = bareStatement(stated);
  const isQuestion = stated.endsWith("?") && !asksForChange(bare);
  if (
    isQuestion ||
    sentence.isHeading ||
    // The item is a condition, and no statement.
    /\b(?:when|if|unless):$/.test(sentence.lead) ||
    COUNTS_ITEMS.test(fold(stated)) ||
    SIDE_MATTER.test(fold(stated)) ||
    (isChore(bare) && !statesChange(bare)) ||
    isErrand(bare) ||
    isProcedural(bare) ||
    (leavesOpen(stated) && !asksForChange(bare))
  )
    return [];
  const finding = after(FINDING_OPENING, bare);
  const text = finding === bare ? bareStatement(after(PREAMBLE, bare)) : finding;
  const from = (opening: RegExp): string => {
    const rest = after(opening, text);
    // The clause may have stood in brackets.
    return rest === text ? "" : rest.replace(/^([^(]*)\).*/, "$1");
  };
  const clauses = text.length > LONGEST_SPLIT ? [] : text.split(CLAUSE_BREAK).map(bareStatement);
  const parts: [string, Part][] = [
    [text, finding === bare ? "whole" : "finding"],
    [from(CAUSE_OPENING), "cause"],
    [text.slice(0, Math.max(0, fold(text).search(SO_I))), "cause"],
    [benefitIn(text, sentence), "purpose"],
    [purposeIn(text, from(PURPOSE_OPENING), sentence), "purpose"],
    [text.length > FITS ? from(SETTING) : "", "clause"],
    [text.length > FITS ? from(OBJECTION_OPENING) : "", "clause"],
    [text.length > FITS ? (text.split(RESULT)[0] ?? "") : "", "clause"],
    ...clauses
      .filter((clause, at) => at === 0 || (namesFault(clause) && HAS_VERB.test(fold(clause))))
      .map((clause): [string, Part] => [clause, "clause"]),
  ];
  const answers = new Map<string, Answer>();
  for (const [part, kind] of parts) {
    const lean = part.length > FITS ? tightened(part) : part;
    const line = fitLine(lean, FITS);
    if (
      !answers.has(line) &&
      standsAlone(line) &&
      (line === lean || !(ONLY_SETTING.test(fold(line)) || ONLY_SUBJECTS.test(fold(line)))) &&
      !reportsStatus(line) &&
      (isPersons(sentence) || !(isNarration(line) || isStep(line, sentence)))
    ) {
      answers.set(line, { text: line, form: formOf(line, kind, kind === "clause" ? text : lean) });
    }
  }
  return [...answers.values()];
}

/** `ending` where it says what a change is for. Where nothing is done, "so" brings in a consequence. */
function purposeIn(text: string, ending: string, sentence: Sentence): string {
  const before = fold(text.slice(0, text.length - ending.length));
  const isDone = statesChange(text) || (isPersons(sentence) ? ASKS_FOR_WORK : /\bnow\b/).test(before);
  const isComplaint = isPersons(sentence) && before !== "" && namesFault(ending);
  if (!(isDone || isComplaint) || FORETELLS_FAULT.test(ending)) return "";
  // As Why, "so" reads as "in order that".
  const isOutcome =
    !statesChange(text) && !/^so that /.test(ending) && /\b(?:was|were|never|won['’]t be)\b/.test(ending);
  return isOutcome ? ending.replace(/^so /, "") : ending;
}

/** In a commit's message, "This avoids a query" says what the change is for, unless it follows how things were. */
function benefitIn(text: string, { role, previous, first }: Sentence): string {
  const isOfChange = role === "commit" && (first || statesChange(previous?.text ?? ""));
  return isOfChange && BENEFIT.test(fold(text)) ? text.replace(/^\w+ (\w+)s /, "to $1 ") : "";
}

/** The same in fewer letters: names without their marks, arguments and folders, and no filler. */
function tightened(text: string): string {
  return text
    .replace(/^(?:previously|currently),? /i, "")
    .replace(
      /`[^`]*`| \((?:[^()]|\(\))*\)| (?:--|—) [^—]*? (?:--|—)(?= [^—]*$)| (?:actually|really|simply|basically|just)(?= )/g,
      (part) => (part.startsWith("`") ? part.slice(1, -1) : ""),
    )
    .replace(/(?<=\w{4})\((?:[a-z][\w, .]*)?\)|(?<= |^)(?:[\w.-]+\/)+(?=[\w-]+\.[a-z]{1,4}\b)/g, "");
}

/** What the agent did or meant to do is no reason for it, unless the same words say what was wrong. */
function isStep(line: string, { role, block }: Sentence): boolean {
  const isGoal = role === "plan" && block <= 2;
  return (
    !isGoal &&
    (statesChange(line) || /\bnow\b|[~-] \w+ed /.test(fold(line))) &&
    !/\b(?:so|to (?:avoid|prevent|ensure)|instead of|because)\b/.test(line)
  );
}

function standsAlone(line: string): boolean {
  const plain = fold(line);
  const leansOnChat = SPEAKS_OF_CHAT.test(plain) || (refersBack(line) && !NAMES_ITS_SUBJECT.test(plain));
  return wordCount(line) >= 3 && !leansOnChat && !FRAGMENT.test(plain) && line.split('"').length % 2 === 1;
}

/** `uncut` is what the line was shortened from. */
function formOf(line: string, kind: Part, uncut: string): Form {
  const { problem, purpose, process } = kindOf(line);
  const plain = fold(line);
  const words = wordCount(line.replace(/`[^`]*`|"[^"]*"/g, "").replace(/\S*[a-z][A-Z_/.]\S+/g, ""));
  return {
    isFinding: +(kind === "finding"),
    isCause: +(kind === "cause"),
    isPurpose: +(kind === "purpose"),
    isClause: +(kind === "clause"),
    breaksOff: +line.endsWith("…"),
    hasGap: +line.includes("… "),
    plainWords: Math.log(Math.min(words, 12) + 1),
    isFault: +(
      namesFault(line) ||
      (kind === "whole" && !statesChange(line) && /^(?:(?!\b(?:needs?|should|must)\b).)* because /.test(plain))
    ),
    isDenial: +/n't\b|\b(?:no|not|never|without|only|but)\b/.test(plain),
    isRequest: +asksForChange(line),
    isReport: +((statesChange(line) && !asksForChange(line)) || /\bnow\b/.test(plain)),
    hasPronoun: +/\b(?:it|this|them|they|these)\b/.test(plain),
    isFormer: +(TELLS_OF_PAST.test(plain) && !statesChange(line) && !/\bnow\b/.test(plain)),
    isNeed: +/\b(?:needs?|wants?|should|requires?|must)\b/.test(plain),
    tellsProblem: problem,
    tellsPurpose: purpose,
    tellsProcess: process,
    losesPoint: line === uncut || problem > 0.3 ? 0 : Math.max(0, kindOf(uncut).problem - problem),
  };
}
