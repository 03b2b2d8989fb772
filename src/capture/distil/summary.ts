import type { Account } from "./account.ts";
import { isDiagnosis, isDoubtful, namesFault, refersBack, statesChange } from "./cues.ts";
import type { Sentence } from "./dialogue.ts";
import { bareStatement } from "./headline.ts";
import { wordCount } from "./prose.ts";

/** The values of the What and Why trailers, before they are cut to fit. */
export interface Summary {
  what: string;
  why: string;
}

const AFTER_DIAGNOSIS = /\b(?:issue|problem|bug|cause|reason|insight)(?: here)?(?: (?:is|was)(?: that|:)?|:) (.+)/i;
const AFTER_BECAUSE = /\b(?:because|since)(?! of) (.+)/i;
const PURPOSE = /\b(so (?:that )?(?!I\b|I’|let\b).+|to (?:avoid|prevent|ensure|keep|allow|preserve|reduce|stop) .+)/;
const SPEAKS_OF_CHAT =
  /\b(?:you|your|I|I'm|I’m|me|my|above|below|the (?:review(?:er)?|feedback|comment|plan|finding)s?)\b/;
const FITS = 95;

/** `accounts` are those of the commit's main turn, the largest change first. */
export function summarise(
  accounts: Account[],
  subject: Sentence | undefined,
  mayStore: (sentence: Sentence) => boolean,
): Summary {
  const [main] = accounts;
  const named = subject && bareStatement(subject.text.replace(/^[\w/-]+(?:\([^)]*\))?!?: /, ""));
  const what = named && wordCount(named) > 2 ? named : (main?.effect ?? "");
  const candidates: [text: string, worth: number][] = [];
  for (const { request, remarks, topic } of accounts) {
    const offer = (sentence: Sentence, worth: number): void => {
      if (!mayStore(sentence)) return;
      for (const [text, strength] of reasonsIn(sentence)) candidates.push([text, worth + strength - flawsOf(text)]);
    };
    for (const sentence of [...request.prompt, ...request.earlier, ...request.proposal]) {
      offer(sentence, 1.3 + Math.min(topic.bearing(sentence.terms).score, 3) * 0.4);
    }
    for (const { sentence, relevance, position } of remarks) {
      if (relevance < 0.8) continue;
      offer(
        sentence,
        Math.min(relevance, 4) * 0.4 + (position === "commit" ? 1.2 : 0) - (sentence.role === "thinking" ? 0.8 : 0),
      );
    }
  }
  const best = candidates.filter(([text]) => text !== what).sort((a, b) => b[1] - a[1])[0];
  const why = best && best[1] >= 2 ? best[0] : (restatedRequest(main, mayStore) ?? what);
  return { what: asTrailer(what), why: asTrailer(why) };
}

/** The parts of a sentence that could answer "why", each with how well its form does. */
function reasonsIn(sentence: Sentence): [text: string, strength: number][] {
  const text = bareStatement(sentence.text);
  if (sentence.text.endsWith("?") || isDoubtful(text)) return [];
  const reasons: [string | undefined, number][] = [
    [isDiagnosis(text) ? AFTER_DIAGNOSIS.exec(text)?.[1] : undefined, 2.6],
    [AFTER_BECAUSE.exec(text)?.[1], 1.6],
    [PURPOSE.exec(text)?.[1], statesChange(text) ? 1.2 : 0.2],
  ];
  const statesProblem = /^(context|problem|background|motivation|why)/i.test(sentence.heading) && !sentence.isHeading;
  if (!statesChange(text) && !isDiagnosis(text) && !/\bnow\b/.test(text) && (namesFault(text) || statesProblem)) {
    reasons.push([text, (namesFault(text) ? 1.7 : 0.6) + (statesProblem ? 0.7 : 0)]);
  }
  return reasons.flatMap(([reason, strength]) => (reason ? [[reason, strength]] : []));
}

/** A trailer is read without the conversation, and on one line. */
function flawsOf(text: string): number {
  return (
    (refersBack(text.replace(/^so (that )?/, "")) && !/^there\b/i.test(text) ? 2 : 0) +
    (SPEAKS_OF_CHAT.test(text) ? 1.5 : 0) +
    (wordCount(text) < 5 ? 2 : 0) +
    (/\blines? ~?\d/i.test(text) ? 1 : 0) +
    Math.min(Math.max(text.length - FITS, 0) / 50, 1.2)
  );
}

function restatedRequest(account: Account | undefined, mayStore: (sentence: Sentence) => boolean): string | undefined {
  if (!account) return undefined;
  const { prompt, earlier, proposal, standsAlone } = account.request;
  const sentences = (standsAlone ? prompt : [...proposal.slice(0, 1), ...earlier]).filter(mayStore);
  const worth = ({ text, terms }: Sentence): number =>
    account.topic.bearing(terms).score + (statesChange(bareStatement(text)) ? 1 : 0) - flawsOf(bareStatement(text));
  const best = sentences.toSorted((a, b) => worth(b) - worth(a))[0];
  return best && worth(best) > -0.5 ? bareStatement(best.text.replace(/^(?:implementation )?plan: /i, "")) : undefined;
}

/** Trailers are plain text that starts in lower case, unless it starts with a name. */
function asTrailer(text: string): string {
  return text
    .replace(/^[A-Z](?=[a-z]*[ ,](?![A-Z][a-z]+ ))(?!(?<=I) )/, (first) => first.toLowerCase())
    .replaceAll("`", "");
}
