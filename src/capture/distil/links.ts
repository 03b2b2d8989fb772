import type { Measured } from "./closeness.ts";
import { isPersons } from "./dialogue.ts";
import type { Signals } from "./odds.ts";
import type { Passage } from "./passages.ts";
import type { Scene } from "./scene.ts";

/** What ties one sentence to one turn's change to one file. */
export type Links = Signals<
  // The words that it shares with the change, the subject and the summary: as a share of its own, or in all.
  | "changeShare"
  | "changeWords"
  | "subjectShare"
  | "subjectWords"
  | "summaryShare"
  // Its likeness to the closest sentences, its paragraph's closeness, and how much closer it is to another change.
  | "echoes"
  | "paragraph"
  | "rival"
  // The code and the files that it names, or that it stands under.
  | "sharedNames"
  | "foreignNames"
  | "definesNames"
  | "namesElsewhere"
  | "namesFile"
  | "namesOthers"
  | "opensWithOther"
  | "underFile"
  | "underOthers"
  | "itemOfFile"
  | "strayItem"
  | "ofSameKind"
  | "ofTests"
  // Where it stands in its message.
  | "order"
  | "listed"
  | "opensBlock"
  | "lastBeforeEdit"
  | "opensPrompt"
  | "opensSummary"
  | "isSubject"
  | "opensBody"
  | "picked"
>;

const STEMS_OF_DOCS = ["doc", "docume", "readm", "sectio", "guid", "word"];

export function linksOf(one: Measured, passage: Passage, scene: Scene): Links {
  const { sentence, at, all, inChange, inSubject } = one;
  const { terms, termsAbove, label, block } = sentence;
  const { position } = passage;
  const { rarity, topic, purpose, summary, field } = scene;
  const isAccount = position === "closing" || position === "commit";
  const bearing = topic.bearing(terms);
  const foreignNames = Math.min(2, bearing.foreignNames);
  const isUnderFile = topic.namesFile(termsAbove);
  const inOther = Math.max(inChange, rarity.mostIn(purpose.topics, terms));
  return {
    changeShare: (3 * inChange) / all,
    changeWords: Math.log1p(inChange),
    subjectShare: (3 * inSubject) / all,
    subjectWords: inSubject > 0 ? (3 * inSubject) / rarity.whole(purpose.terms) : 0,
    summaryShare: isAccount ? 0 : (3 * rarity.sum(terms, (stem) => +summary.has(stem))) / all,
    echoes: (3 * field.echo(one)) / all,
    paragraph: field.paragraph(passage, one),
    rival: (3 * (inOther - inChange)) / all,
    sharedNames: Math.min(2, bearing.sharedNames),
    foreignNames,
    definesNames: +(topic.defines(terms) || topic.defines(termsAbove)),
    namesElsewhere: +bearing.isElsewhere,
    namesFile: +bearing.namesFile,
    namesOthers: +bearing.namesOthers,
    opensWithOther: +(topic.opensWithOther(sentence.text) || topic.opensWithOther(sentence.lead)),
    underFile: +isUnderFile,
    underOthers: +topic.namesOthers(termsAbove),
    itemOfFile: +((sentence.listed || position === "closing") && (bearing.namesFile || isUnderFile)),
    strayItem: (Math.log1p(at) / 2) * foreignNames,
    ofSameKind: +(topic.isTest
      ? terms.stems.has("test")
      : topic.isDoc && STEMS_OF_DOCS.some((stem) => terms.stems.has(stem))),
    ofTests: +(!topic.isTest && !topic.isDoc && terms.stems.has("test")),
    order: Math.log1p(at) / 2,
    listed: +sentence.listed,
    opensBlock: +sentence.first,
    lastBeforeEdit: +(position === "adjacent" && at >= passage.sentences.length - 2),
    opensPrompt: +(position === "asked" && sentence.role === "prompt" && at < 2),
    opensSummary: +(position === "closing" && block <= 1),
    isSubject: +(position === "commit" && block === 0),
    opensBody: +(position === "commit" && block === 1),
    picked: +(passage.turnsBack === 1 && label !== undefined && !isPersons(sentence) && scene.picked.includes(label)),
  };
}
