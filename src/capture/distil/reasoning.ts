import { givesCause, isDemand, passedOver, refersBack, rejectsAlternative, withoutAnnouncement } from "./cues.ts";
import type { Sentence } from "./dialogue.ts";
import { withoutLeadIn, withoutLineNumbers } from "./headline.ts";
import type { Weighed } from "./remarks.ts";

export interface Reasons {
  reasoning: Weighed[];
  rejected: { text: string }[];
  constraints: Weighed[];
}

const REASONING_CHARS = 560;
const MOST_SENTENCES = 3;
/** The least insight of a sentence that names a cause or a fault. */
const EXPLAINS = 0.9;
const MOST_LISTED = 2;
/** Below this a sentence is not known to be about the file. */
const ABOUT_FILE = 1.6;
/** A reason for the change as a whole may stand in when the agent gave none for the file. */
const ABOUT_CHANGE = 0.4;

/** Picks what is worth keeping, in the order it was said. `shown` is in the entry already. */
export function chooseReasons(weighed: Weighed[], shown: readonly Sentence[]): Reasons {
  const bySentence = new Map(weighed.map((item) => [item.sentence, item]));
  const worth = ({ relevance, insight }: Weighed): number => Math.min(relevance, 4) + insight * 1.2;
  const ranked = weighed
    .filter((item) => !shown.includes(item.sentence) && !wanders(item))
    .sort((a, b) => worth(b) - worth(a));
  const chosen: Weighed[] = [];
  const take = (item: Weighed): void => {
    const antecedent =
      refersBack(item.text) && item.sentence.previous ? bySentence.get(item.sentence.previous) : undefined;
    const dangles = refersBack(item.text) && !antecedent && !/^th(is|ese) \w+ \w+s\b/i.test(item.text);
    const group =
      antecedent && !chosen.includes(antecedent) && !shown.includes(antecedent.sentence) ? [antecedent, item] : [item];
    const length = [...chosen, ...group].reduce((sum, { text }) => sum + text.length, 0);
    const fits = chosen.length === 0 || (length <= REASONING_CHARS && chosen.length + group.length <= MOST_SENTENCES);
    const repeats = [...chosen.map(({ sentence }) => sentence), ...shown].some((other) =>
      saysTheSame(item.sentence, other),
    );
    if (fits && !repeats && !dangles && !antecedent?.bearing.namesOthers) chosen.push(...group);
  };

  const aboutFile = ranked.filter(
    ({ relevance, bearing, isTied }) => relevance >= ABOUT_FILE && isTied && !bearing.isElsewhere(),
  );
  // Each further sentence is one more chance to say something that is not true of the file.
  for (const item of aboutFile) {
    const isSure = item.position === "commit" || item.bearing.score >= (chosen.length > 1 ? 1.5 : 1);
    if (item.insight >= EXPLAINS && (chosen.length === 0 || isSure)) take(item);
  }
  const [change] = aboutFile.filter(
    ({ insight, bearing }) => insight >= 0 && insight < EXPLAINS && bearing.foreignNames === 0,
  );
  if (change && (chosen.length === 0 || (chosen.length === 1 && change.bearing.score >= 1.5))) take(change);
  const general = ranked.filter(({ relevance, bearing, position }) => {
    // Only the agent's account of the whole change may speak of code in other files.
    const mayStray = position === "commit" || position === "closing" || position === "plan";
    return relevance >= ABOUT_CHANGE && !bearing.namesOthers && (mayStray || !bearing.isElsewhere());
  });
  for (const item of general) {
    // Anything else with a cause in it is as likely the reason for another file's edit.
    const isOfWhole = item.position === "commit" || item.position === "plan" || item.insight >= 2;
    const isKnown = item.isTied || isOfWhole || (chosen.length === 0 && !general.some(({ isTied }) => isTied));
    if (isKnown && item.insight >= 1 && !chosen.some(({ insight }) => insight >= 1)) take(item);
  }
  for (const item of [...aboutFile, ...general.filter(({ isTied }) => isTied), ...general])
    if (chosen.length === 0 && item.insight > (item.isTied ? -1.5 : 0)) take(item);

  const reasoning = weighed.filter((item) => chosen.includes(item));
  const listed = (test: (text: string) => boolean): Weighed[] =>
    aboutFile.filter(
      ({ text, insight, sentence }) => sentence.role !== "thinking" && insight > -1 && !refersBack(text) && test(text),
    );
  const rejected = listed(rejectsAlternative).slice(0, MOST_LISTED);
  const inPassing = chosen.flatMap(({ text }) => passedOver(text) ?? []).map((text) => ({ text }));
  const remaining = reasoning.filter((item) => !rejected.includes(item));
  const constraints = listed((text) => /\bmust\b/.test(text) && isDemand(text)).filter(
    (item) => !chosen.includes(item),
  );
  return {
    reasoning: remaining.length > 0 ? remaining : reasoning,
    rejected: [...rejected.filter((item) => remaining.length > 0 || !reasoning.includes(item)), ...inPassing],
    constraints: constraints.slice(0, 1),
  };
}

/** Thinking tries things out, so it has to give a reason, and show in its own words that it is about the change. */
function wanders({ sentence, bearing, insight }: Weighed): boolean {
  return sentence.role === "thinking" && (bearing.score < 1 || insight < EXPLAINS);
}

/** The sentence as it reads in a record: no announcement, a capital, and a full stop. */
export function asStatement(text: string): string {
  const bare = withoutLeadIn(withoutLineNumbers(withoutAnnouncement(text))).replace(/[,;]$/, "");
  const capital = /^[a-z]+[ ,'’]/.test(bare) ? bare.charAt(0).toUpperCase() + bare.slice(1) : bare;
  return /[.!?。！？…]["”)]?$/.test(capital) ? capital : `${capital}.`;
}

function saysTheSame(a: Sentence, b: Sentence): boolean {
  if (givesCause(a.text) && !givesCause(b.text)) return false;
  const shared = [...a.terms.stems].filter((stem) => b.terms.stems.has(stem)).length;
  return a === b || a.text === b.text || shared > Math.min(a.terms.stems.size, Math.max(b.terms.stems.size, 4)) * 0.65;
}
