import type { Account } from "./account.ts";
import {
  after,
  asksForChange,
  fold,
  isDiagnosis,
  isDoubtful,
  isNarration,
  isProcedural,
  namesFault,
  refersBack,
  statesChange,
} from "./cues.ts";
import type { Sentence } from "./dialogue.ts";
import type { Effect } from "./effect.ts";
import { bareStatement } from "./headline.ts";
import { wordCount } from "./prose.ts";
import { overlap, type Terms, termsOf } from "./topic.ts";

/** The values of the What and Why trailers, before they are cut to fit. */
export interface Summary {
  what: string;
  why: string;
}

export interface MainTurn {
  /** Its largest change first. */
  accounts: Account[];
  /** When it made the first of its edits that are in the commit. */
  began: number;
  mayStore: (sentence: Sentence) => boolean;
}

const DIAGNOSIS_OPENING =
  /^.*?\b(?:issue|problem|bug|cause|reason|insight)(?: here)?(?: (?:is|was)(?: (?:clear|simple|obvious)\W+| that|:)?|:) /;
const BECAUSE_OPENING = /^.*?\b(?:because|since)(?! of) /;
const PURPOSE_OPENING =
  /^.*?\b(?=so (?:that )?(?!i\b|let\b)|to (?:avoid|prevent|ensure|keep|allow|preserve|reduce|stop) )/;
const SPEAKS_OF_CHAT =
  /\b(?:you|your|i|me|my|above|below|again|feedback|(?:the|pr) (?:review(?:er)?|comment|plan|finding)s?|next (?:\w+ )?(?:step|change))\b/;
const FITS = 95;
/** Below this, an answer is more likely to mislead than to explain. */
const LEAST_WORTH = 1.1;

/** `subject` is that of the commit's message, where it is known by now. It shows what the commit is for. */
export function summarise(turn: MainTurn, subject: Effect | undefined): Summary {
  const effects = turn.accounts.flatMap(({ effects }, at) => {
    return effects.slice(0, 12).map((effect) => {
      const agrees = subject ? overlap(subject.terms, effect.terms) * 3 - 0.8 : 0;
      return { ...effect, worth: effect.worth + agrees - at * 0.3 };
    });
  });
  const [best, ...others] = [...(subject ? [subject] : []), ...effects].sort((a, b) => b.worth - a.worth);
  const purpose = termsOf(
    [best?.text, subject?.text, ...(turn.accounts[0]?.request.prompt ?? []).map(({ text }) => text)].join(" "),
  );
  const answers = [...reasonsOf(turn, purpose).filter(([text]) => text !== best?.text), ...requestsOf(turn, purpose)];
  const [why] = answers.filter(([, worth]) => worth >= LEAST_WORTH).sort((a, b) => b[1] - a[1])[0] ?? [];
  // Where the request has to serve as the reason, the agent's own account says what was done.
  const what = why === best?.text ? (others.find(({ text, worth }) => text !== why && worth > 1.5) ?? best) : best;
  return { what: asTrailer(withoutClause(what?.text ?? "", why)), why: asTrailer(why ?? what?.text ?? "") };
}

/** Every answer to "why" with its worth. One counts for more the nearer it is to the `purpose` of the commit. */
function reasonsOf({ accounts, began, mayStore }: MainTurn, purpose: Terms): [text: string, worth: number][] {
  const standings = new Map<Sentence, number>();
  const offer = (sentence: Sentence, standing: number): void => {
    if (mayStore(sentence)) standings.set(sentence, Math.max(standings.get(sentence) ?? standing, standing));
  };
  for (const { request, remarks, topic } of accounts) {
    for (const sentence of [...request.prompt, ...request.proposal, ...request.earlier]) {
      // A fault that the person opens with is what the work is for, whatever words the remedy has.
      const complaint = sentence.role === "prompt" && !sentence.previous && namesFault(sentence.text) ? 1 : 0;
      offer(
        sentence,
        (request.earlier.includes(sentence) ? 0.4 : 1) +
          complaint +
          Math.min(topic.bearing(sentence.terms).score, 2) * 0.3,
      );
    }
    for (const { sentence, relevance, position, time, insight } of remarks) {
      if (relevance < 0.6 || insight < 0.3 || position === "outside") continue;
      const isMidway = time > began && position !== "closing";
      const onTheWay = isMidway
        ? overlap(sentence.terms, purpose) > 0.12 && isDiagnosis(sentence.text)
          ? 0.5
          : 1.8
        : 0;
      // A summary's list tells how things are now, in words that also fit a fault.
      const listsResult =
        position === "closing" && sentence.listed && !/before|was|were|previously/i.test(sentence.text) ? 0.9 : 0;
      const voice = position === "commit" ? 1.1 : sentence.role === "thinking" ? -0.8 : 0;
      offer(sentence, Math.min(relevance, 3) * 0.3 + voice - onTheWay - listsResult);
    }
  }
  return [...standings].flatMap(([sentence, standing]) => {
    const nearness = nearnessOf(sentence, purpose);
    return reasonsIn(sentence).map(([text, strength]): [string, number] => [
      text,
      standing + nearness + strength - flawsOf(text),
    ]);
  });
}

/** The parts of a sentence that could answer "why", each with how well its form does. */
function reasonsIn(sentence: Sentence): [text: string, strength: number][] {
  const text = withoutLabel(sentence);
  if (sentence.text.endsWith("?") || isDoubtful(text)) return [];
  const clause = (opening: RegExp, strength: number): [string, number][] => {
    const rest = after(opening, text);
    // The clause may have stood in brackets.
    return rest === text ? [] : [[rest.replace(/^([^(]*)\).*/, "$1"), strength]];
  };
  const statesProblem =
    /^(context|problem|background|motivation|why)/.test(fold(sentence.heading)) && !sentence.isHeading;
  const describes = !statesChange(text) && !isDiagnosis(text) && !/\bnow\b/.test(text);
  const whole = (namesFault(text) ? 1.8 : 0.7) + (statesProblem ? 0.7 : 0);
  return [
    ...(isDiagnosis(text) ? clause(DIAGNOSIS_OPENING, 2.6) : []),
    ...clause(BECAUSE_OPENING, 1.6),
    ...clause(PURPOSE_OPENING, statesChange(text) ? 1.3 : 0.3),
    ...(describes && (namesFault(text) || statesProblem) ? [[text, whole] as [string, number]] : []),
  ];
}

/** A trailer is read without the conversation, and on one line. */
function flawsOf(text: string): number {
  const plain = fold(text);
  return (
    (refersBack(text.replace(/^so (that )?/, "")) && !plain.startsWith("there") ? 2 : 0) +
    (SPEAKS_OF_CHAT.test(plain) ? 1.5 : 0) +
    (wordCount(text) < 5 ? 1.5 : 0) +
    (/\blines? ~?\d/.test(plain) ? 1 : 0) +
    (/^(?:if|when|or|for|in case) /.test(plain) ? 0.7 : 0) +
    (wordCount(text.replace(/`[^`]*`|"[^"]*"/g, "")) < 4 || /^`?-|: .*: /.test(plain) ? 1.5 : 0) +
    Math.min(Math.max(text.length - FITS, 0) / 50, 1.2)
  );
}

/** The sentences of the request, or of what it answered. They stand in where no reason was given. */
function requestsOf({ accounts: [account], mayStore }: MainTurn, purpose: Terms): [text: string, worth: number][] {
  if (!account) return [];
  const { prompt, earlier, proposal, understood, standsAlone } = account.request;
  return [...prompt, ...proposal, ...earlier, ...understood].filter(mayStore).map((sentence) => {
    const text = withoutLabel(sentence);
    const wants = asksForChange(text) || /^(?:i|we) (?:want|need|should)\b/.test(fold(text));
    const steers = isProcedural(text) || /\b(?:the rest|first|\d)(?:,|$| first)/.test(text);
    const form = steers ? -1.5 : wants ? 0.7 : isNarration(sentence.text) || isDoubtful(text) ? -1.5 : -0.4;
    const voice = prompt.includes(sentence) && standsAlone ? 0.9 : earlier.includes(sentence) ? 0.4 : 0.6;
    const bearing = Math.min(account.topic.bearing(sentence.terms).score, 2) * 0.3;
    return [text, voice + form + bearing + nearnessOf(sentence, purpose) - flawsOf(text) * 0.7];
  });
}

/** "add a timeout, since calls hang" as "add a timeout" when Why says the rest. */
function withoutClause(what: string, why: string | undefined): string {
  const rest =
    why && what.endsWith(` ${why}`) ? what.slice(0, -why.length).replace(/[,;]? (?:because |since )?$/, "") : "";
  return wordCount(rest) > 2 ? rest : what;
}

function nearnessOf({ terms }: Sentence, purpose: Terms): number {
  return Math.min(overlap(terms, purpose) * 4, 1.4) - 0.4;
}

/** "Before: it threw" as "it threw". */
function withoutLabel({ text }: Sentence): string {
  return bareStatement(
    text
      .replace(/^\/[\w:-]+ /, "")
      .replace(/^(?![^:]*(?:issue|problem|bug|cause))[\w-]+(?: [\w-]+){0,2}: (?=(?:\S+ ){4})/i, ""),
  );
}

/** Trailers are plain text that starts in lower case, unless it starts with a name. */
function asTrailer(text: string): string {
  return text
    .replace(/^[A-Z](?=[a-z]*[ ,'’](?![A-Z][a-z]+ [A-Z]))(?!(?<=I)[ '’])/, (first) => first.toLowerCase())
    .replaceAll("`", "");
}
