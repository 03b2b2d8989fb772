import type { Account } from "./account.ts";
import { asksForChange, statesChange } from "./cues.ts";
import type { Dialogue } from "./dialogue.ts";
import { type Effect, isPlaceholder, wholesIn } from "./effect.ts";
import { wordCount } from "./prose.ts";
import type { Candidate } from "./ranking.ts";
import { findWhy } from "./why.ts";

/** The values of the What and Why trailers, before they are cut to fit. */
export interface Summary {
  what: string;
  why: string;
}

/** A subject of this worth is What. A poorer one, such as "review feedback", is at least true of the whole commit. */
const GOOD_SUBJECT = 0.65;
const ANY_SUBJECT = 0.62;

/** `accounts` are of the changes that the commit is mostly made of, the largest first. */
export function summarise(accounts: Account[], subject: Effect | undefined, dialogue: Dialogue): Summary {
  const byFile = accounts.map(stillOpen);
  const given = subject && !isPlaceholder(subject) ? [{ ...subject, worth: Math.max(subject.worth, ANY_SUBJECT) }] : [];
  const stated = subject && subject.worth >= GOOD_SUBJECT ? [] : wholesIn(byFile.flat());
  const titles = accounts.slice(0, 1).map(({ effect }) => ({ ...effect, worth: effect.worth * 0.45 }));
  const [best, ...others] = [...given, ...stated, ...titles].sort((a, b) => b.worth - a.worth);
  const why = findWhy(byFile, best, accounts[0] ?? {}) ?? best?.text ?? "";
  // Where the request has to serve as the reason, the agent's own account says what was done.
  const yields = why === best?.text && best !== given[0] && asksForChange(why);
  const what = (yields ? others.find(({ text, worth }) => text !== why && worth > 0.35) : undefined) ?? best;
  return { what: asTrailer(withoutClause(what?.text ?? "", why), dialogue), why: asTrailer(why, dialogue) };
}

/** What was said before other work explains that work, unless the entry, the subject or a pick takes it up. */
function stillOpen({ candidates, opening }: Account): Candidate[] {
  return candidates.filter(
    ({ passage, links }) =>
      passage.otherWorkSince === 0 ||
      links.subjectWords + links.picked > 0 ||
      passage.sentences.some((one) => one === opening),
  );
}

/** "add a timeout, since calls hang" as "add a timeout" when Why says the rest. */
function withoutClause(what: string, why: string): string {
  const rest = what.endsWith(` ${why}`)
    ? what.slice(0, -why.length).replace(/(?:[,;]| [—–-])? (?:(?:not because .* but )?because |since )?$/, "")
    : "";
  return wordCount(rest) > 2 ? rest : what;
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
