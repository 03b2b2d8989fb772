import type { Account } from "./account.ts";
import { flawsOf, reasonsIn, requestsIn, type Scored } from "./answers.ts";
import {
  asksForChange,
  fold,
  isDiagnosis,
  isDoubtful,
  isNarration,
  isProcedural,
  namesFault,
  statesChange,
  statesWish,
} from "./cues.ts";
import type { Dialogue, Sentence } from "./dialogue.ts";
import type { Effect } from "./effect.ts";
import { wordCount } from "./prose.ts";
import { asksForOtherWork } from "./request.ts";
import { overlap, type Terms, termsOf } from "./topic.ts";

/** The values of the What and Why trailers, before they are cut to fit. */
export interface Summary {
  what: string;
  why: string;
}

export interface MainTurn {
  /** Its largest change first, and last that of the turn which began the work, if another did. */
  accounts: Account[];
  /** When it made the first of its edits that are in the commit. */
  began: number;
  /** The commit changes too many files for one step to stand for it. */
  isWide: boolean;
  dialogue: Dialogue;
}

/** What the commit is for: by its own account, and with the prompt's words too. */
interface Purpose {
  stated: Terms;
  wider: Terms;
}

/** Below this, a reason is more likely to mislead than to explain. */
const LEAST_REASON = 1.9;
/** A request cannot mislead, so it need only be about the commit. */
const LEAST_REQUEST = 0.5;

/** `subject` is that of the commit's message, where it is known by now. It shows what the commit is for. */
export function summarise(turn: MainTurn, subject: Effect | undefined): Summary {
  const effects = turn.accounts.flatMap(({ effects }, at) => {
    return effects.slice(0, 12).map((effect) => {
      const agrees = subject ? overlap(subject.terms, effect.terms) * 3 - 0.8 : 0;
      const narrow = turn.isWide && effect.isDetail ? 1.8 : 0;
      return { ...effect, worth: effect.worth + agrees - narrow - at * 0.3 };
    });
  });
  const [best, ...others] = [...(subject ? [subject] : []), ...effects].sort((a, b) => b.worth - a.worth);
  const stated = `${best?.text} ${subject?.text ?? ""}`;
  const prompt = (turn.accounts[0]?.request.prompt ?? []).map(({ text }) => text).join(" ");
  const purpose = { stated: termsOf(stated), wider: termsOf(`${stated} ${prompt}`) };
  // With no subject to go by, a report of one step is a worse Why than any request.
  const isReport = best !== subject && !asksForChange(best?.text ?? "");
  const answers = [
    ...reasonsOf(turn, purpose).filter(([text, worth]) => text !== best?.text && worth >= LEAST_REASON),
    ...requestsOf(turn, purpose).filter(([, worth]) => worth >= LEAST_REQUEST - (isReport ? 1 : 0)),
  ];
  const [why = best?.text ?? ""] = answers.sort((a, b) => b[1] - a[1])[0] ?? [];
  // Where the request has to serve as the reason, the agent's own account says what was done.
  const yields = why === best?.text && !isReport && !(why === subject?.text && asksForChange(why));
  const what = (yields ? others.find(({ text, worth }) => text !== why && worth > 2.8) : undefined) ?? best;
  return { what: asTrailer(withoutClause(what?.text ?? "", why), turn.dialogue), why: asTrailer(why, turn.dialogue) };
}

/** Every answer to "why" with its worth. One counts for more the nearer it is to the `purpose` of the commit. */
function reasonsOf({ accounts, began, dialogue: { mayStore } }: MainTurn, purpose: Purpose): Scored[] {
  const standings = new Map<Sentence, number>();
  const offer = (sentence: Sentence, standing: number): void => {
    if (mayStore(sentence)) standings.set(sentence, Math.max(standings.get(sentence) ?? standing, standing));
  };
  for (const { request, remarks, topic } of accounts) {
    const isMain = request.prompt[0] === accounts[0]?.request.prompt[0];
    for (const sentence of [...request.prompt, ...request.proposal, ...request.earlier, ...request.understood]) {
      // A fault that the person opens with is what the work is for, whatever words the remedy has.
      const complains = isMain && sentence.role === "prompt" && !sentence.previous && namesFault(sentence.text);
      // All the more when they go on to pick one of the remedies offered.
      const complaint = complains ? (request.proposal[0]?.label ? 3.6 : 1) : 0;
      if (asksForOtherWork(sentence, request, topic)) continue;
      const bearing = Math.min(topic.bearing(sentence.terms).score, 2) * 0.3;
      offer(sentence, (request.earlier.includes(sentence) ? 0.4 : 1) + complaint + bearing);
    }
    for (const { sentence, relevance, position, time, insight } of remarks) {
      if (relevance < 0.6 || insight < 0.3 || position === "outside") continue;
      const isMidway = time > began && position !== "closing";
      const findsCause = overlap(sentence.terms, purpose.wider) > 0.12 && isDiagnosis(sentence.text);
      const onTheWay = isMidway ? (findsCause ? 0.5 : 1.8) : 0;
      // A summary's list tells how things are now, in words that also fit a fault.
      const listsResult =
        position === "closing" && sentence.listed && !/before|was|were|previously/i.test(sentence.text) ? 1.4 : 0;
      // A commit message gives its main reason first.
      const leads = sentence.block === 1 ? 1.5 : 0.6;
      const voice =
        position === "commit" ? leads : sentence.role === "thinking" ? (isDiagnosis(sentence.text) ? -0.8 : -2) : 0;
      offer(sentence, Math.min(relevance, 3) * 0.3 + voice - onTheWay - listsResult);
    }
  }
  return [...standings].flatMap(([sentence, standing]) => {
    const nearness = nearnessOf(sentence.terms, purpose);
    // In passing, an agent gives reasons for many small things.
    const isAside = (sentence.role === "reply" || sentence.role === "thinking") && !isDiagnosis(sentence.text);
    const reasons = reasonsIn(sentence).filter(
      ([text]) => !isAside || sharedStems(termsOf(text), purpose.stated) > 0 || namesFault(text),
    );
    return reasons.map(([text, strength]): Scored => {
      // A clause may have lost the very words that tie its sentence to the commit.
      const near = Math.min(nearness, nearnessOf(termsOf(text), purpose) + 1.5);
      return [text, standing + near + strength - flawsOf(text)];
    });
  });
}

/** The sentences of the request, or of what it answered. They stand in where no reason was given. */
function requestsOf({ accounts: [account], dialogue: { mayStore } }: MainTurn, purpose: Purpose): Scored[] {
  if (!account) return [];
  const { prompt, earlier, proposal, understood, standsAlone } = account.request;
  // A new request may take back the one before.
  const asksAnew = prompt.some(({ text }) => statesWish(text) && termsOf(text).stems.size > 3);
  return [...prompt, ...proposal, ...(asksAnew ? [] : earlier), ...understood].filter(mayStore).flatMap((sentence) =>
    requestsIn(sentence).map((text): Scored => {
      const terms = termsOf(text);
      const wants = asksForChange(text) || /^we (?:want|need|should)\b/.test(fold(text));
      const steers = isProcedural(text) || /\b(?:the rest|first|(?<!\.)\d)(?:,|$| first)/.test(text);
      const form = steers
        ? -4
        : wants
          ? 0.5
          : isNarration(sentence.text) || isDoubtful(text)
            ? -1.5
            : sentence.role === "prompt"
              ? -0.4
              : -1;
      const voice = prompt.includes(sentence) && standsAlone ? 0.8 : earlier.includes(sentence) ? 0.3 : 0.4;
      const bearing = Math.min(account.topic.bearing(terms).score, 2) * 0.2;
      return [text, voice + form + bearing + nearnessOf(terms, purpose) * 0.7 - flawsOf(text) * 0.7];
    }),
  );
}

/** "add a timeout, since calls hang" as "add a timeout" when Why says the rest. */
function withoutClause(what: string, why: string): string {
  const rest = what.endsWith(` ${why}`) ? what.slice(0, -why.length).replace(/[,;]? (?:because |since )?$/, "") : "";
  return wordCount(rest) > 2 ? rest : what;
}

/** A turn does more than its commit is for, so words that have nothing in common with the purpose lose much. */
function nearnessOf(terms: Terms, { stated, wider }: Purpose): number {
  const isVague = stated.stems.size < 3;
  const shared = sharedStems(terms, stated);
  return (
    Math.min(overlap(terms, wider) * 2, 0.6) +
    (shared === 0 ? (isVague ? -0.3 : -1.3) : Math.min(shared, 4) * 0.45 - 0.65)
  );
}

function sharedStems(a: Terms, b: Terms): number {
  return [...a.stems].filter((stem) => b.stems.has(stem)).length;
}

/** Trailers are plain text that starts in lower case, unless it starts with a name. */
function asTrailer(text: string, dialogue: Dialogue): string {
  const word = /^[A-Z][a-z]*(?=[ ,'’])/.exec(text)?.[0];
  const isName =
    !word ||
    (!statesChange(text) &&
      !/^(?:The|An?|In|There|It|When|If|No)$/.test(word) &&
      (/^(?:I\b|\w+(?:['’]s| [A-Z][a-z]+\b))/.test(text) || dialogue.isName(word)));
  return (isName ? text : text.charAt(0).toLowerCase() + text.slice(1)).replaceAll("`", "");
}
