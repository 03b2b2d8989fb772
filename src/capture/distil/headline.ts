import { oneLine } from "../../support/text.ts";
import { after, withoutAnnouncement, withoutInterjection } from "./cues.ts";

export const TITLE_WIDTH = 80;
const POLITENESS =
  /^(?:(?:hey|hi|hm+|okay|ok|nice|yeah|please|pls|just|also|maybe|(?:can|could|would|will|should) (?:you|we)|(?:i|we)(?:'d| would) like (?:you )?to|i (?:want|need) you to|i think|i(?:'ve| have)(?= \w+ed\b)|i(?= \w+ed\b))[, ]+)+/;
/** "I got this feedback on the pull request:" */
const PASSES_ON = /^(?:[^:`]{0,40}\b(?:feedback|comment|review)\b[^:`]{0,30}: |one more thing[,:] )(?=\S)/;
/** The words with which a sentence leads in to a list. */
const LEADS_IN =
  /(?:,? (?:which means|with|by(?: \w+ing)?|so (?:that )?it(?: now)?|to|that|which|and|since|because|as follows|including|covering))?:$/;
const DANGLING =
  /(?:,| (?:an?|the|at|of|to|in|on|for|with|without|and|or|by|from|is|are|was|were|as|that|which|just|where|but|e\.g\.))+$/;
/** Where a sentence can end early and still be true, best first. */
const BREAKS = [
  /(?<!\b[A-Za-z]|\.)[.!?] /g,
  /; |(?<!"): (?!true|false|nil|null|\d)| [—–-] | \(/g,
  /,? (?:so|because|but|since|while|instead|rather) |, which /g,
  /,? (?:and|by|with|using|when|for|to|that|in|from|before|after|via|as) |, /g,
];

/** A sentence as a title. */
export function headline(sentence: string): string {
  const title = fitLine(bareStatement(sentence), TITLE_WIDTH);
  return /^(?:(?:re|pre|un|auto)-)?[a-z]+[ ,'’]/.test(title) ? title.charAt(0).toUpperCase() + title.slice(1) : title;
}

/** The sentence without what is addressed to the other party, and without its closing mark. */
export function bareStatement(sentence: string): string {
  const line = after(PASSES_ON, oneLine(sentence));
  const bare = after(POLITENESS, withoutAnnouncement(after(POLITENESS, withoutInterjection(line))));
  return withoutLeadIn(withoutLineNumbers(bare || line)).replace(/(?:,? please)?[.:?!\s]*$/, "");
}

/** "The total is wrong, can you take a look?" as the complaint alone. */
export function withoutPlea(text: string): string {
  return text.replace(/[,:] (?:(?:can|could) you .{0,40}\?|please fix(?: it)?\.?)$/, "");
}

export function withoutLeadIn(text: string): string {
  return text.endsWith(":") ? text.replace(LEADS_IN, "") : text;
}

/** They are wrong after the next edit, and the entry has the right ones. */
export function withoutLineNumbers(text: string): string {
  return text.replace(
    / \(lines? ~?\d[\d\s,–-]*\)| (?:on|at|in) lines? ~?\d+(?:(?:[–-]|,? and |, )\d+)*\b\+?|(?<=\.[a-z]{1,4}`) line \d+|(?<=\w\.[a-z]{1,4}):\d+(?:(?:[,–-]|(?:,| and) :)\d+)*/g,
    "",
  );
}

/** The same as `shorten`, but asides in brackets go first, and what follows "but" stays, since that is the point. */
export function fitLine(text: string, width: number): string {
  const lean = text.length > width ? text.replace(/ \((?:[^()]|\(\))*\)/g, "") : text;
  const short = shorten(lean, width);
  const turn = lean.search(/,? but /);
  // After another clause, the "but" answers that one.
  const answersOther = / because |,? so | when |[:;] | [—–-] /.test(lean.slice(0, turn));
  if (turn < 0 || short.includes(" but ") || answersOther) return short;
  const point = shorten(lean.slice(turn).replace(/^,? /, ""), Math.round(width * 0.55));
  return `${shorten(lean.slice(0, turn), width - point.length - 1)} ${point}`;
}

/** Fits `text` into `width` by ending it at a clause, or failing that at a word, with an ellipsis. */
export function shorten(text: string, width: number): string {
  if (text.length <= width) return text;
  const head = text.slice(0, width + 12);
  for (const pattern of BREAKS) {
    const ends = [...head.matchAll(pattern)].map(({ index }) => index);
    const end = ends.findLast(
      (at) =>
        !opensAside(text, at) &&
        at < width &&
        at >= width * (pattern === BREAKS.at(-1) ? 0.65 : 0.4) &&
        isBalanced(head.slice(0, at)),
    );
    if (end !== undefined)
      return head.slice(0, end).replace(/,$| (?:with|by|to)$/, "") + (pattern === BREAKS.at(-1) ? "…" : "");
  }
  const whole = head.slice(0, width - 1).replace(/[\ud800-\udbff]$|(?<=.{30} )[[{][^\]}]*$/, "");
  // Half a code span would be shown with its backtick.
  const cut =
    whole.split("`").length % 2 === 1 || whole.lastIndexOf("`") < width / 3
      ? whole
      : whole.slice(0, whole.lastIndexOf("`"));
  return `${cut.includes(" ", width / 2) ? cut.slice(0, cut.lastIndexOf(" ")).replace(DANGLING, "") : cut}…`;
}

/** "The cache — an LRU — is never cleared" is not whole before its first dash. */
function opensAside(text: string, at: number): boolean {
  return /^ — [^—.;]{1,60} — /.test(text.slice(at));
}

function isBalanced(text: string): boolean {
  const count = (mark: string): number => text.split(mark).length - 1;
  return (
    count("`") % 2 === 0 &&
    count('"') % 2 === 0 &&
    ["()", "[]", "{}"].every(([open = "", close = ""]) => count(open) === count(close))
  );
}
