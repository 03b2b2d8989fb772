import { posix } from "node:path";
import type { Hunk, TextDiff } from "../../git/diff.ts";
import type { Activity, ShellAct } from "./activity.ts";
import { covers, type Effect } from "./effects.ts";
import { countEach, keyFunction, splitLines, weightOf, wordsOf } from "./lines.ts";
import { type Claim, isAfterBase, placeOf, type Subject } from "./subject.ts";
import type { RawWriting } from "./writing.ts";

/** Clocks of file systems and clients disagree by about this much. */
const CLOCK_SLACK_MS = 1000;
/** Git lists the files that it restores or merges as changed, but they are nobody's writing. */
const RESTORES_FILES = /\bgit\b[^|;&\n]*\b(checkout|restore|reset|stash|switch|merge|rebase|pull|revert|cherry-pick)\b/;

const DEPENDENCY = /\d\.\d|[\^~=] ?"?\d|workspace|ependenc|require|^gem /;
const DELETING_PATTERN = /(?<=\/)[^/]+(?=\/(?:,.*)?[d{])|(?<=(?:unless |!)\/)[^/]+/;

/** The commands that may have changed the file, since the last one that threw its changes away. */
export function commandsOn(subject: Subject, activity: Activity): ShellAct[] {
  const place = placeOf(subject);
  const acts: ShellAct[] = [];
  for (const act of activity.commands) {
    const effects = act.effects.filter((effect) => reaches(effect, subject));
    const lastDiscard = effects.findLastIndex(({ kind }) => kind === "discard");
    if (lastDiscard >= 0 && act.step.outcome === "done") acts.length = 0;
    const observed = act.step.changes?.some(({ path }) => path === place) && !RESTORES_FILES.test(act.step.text);
    if (observed || effects.length > lastDiscard + 1) acts.push({ ...act, effects: effects.slice(lastDiscard + 1) });
  }
  return acts;
}

/** Lines that stand in a command, or in the diff that the client took around it. */
export function writingsOf(subject: Subject, act: ShellAct): RawWriting[] {
  const observed = act.step.changes?.find(({ path }) => path === placeOf(subject));
  if (observed?.added || observed?.removed) {
    return [{ act, added: observed.added ?? "", removed: observed.removed ?? "", whole: false, loose: false }];
  }
  return spelledTexts(act).map((text) => {
    const added = act.effects.some(({ kind }) => kind === "script") ? `${text}\n${expandEscapes(text)}` : text;
    return { act, added, removed: "", whole: false, loose: true };
  });
}

/**
 * Explains hunks that no session holds as whole lines. Naming the file is never enough, as the command's
 * work may have been undone: the change must be of the kind that the command makes.
 */
export function claimsByCommand(subject: Subject, diff: TextDiff, acts: ShellAct[], taken: Claim[]): Claim[] {
  const takenAdded = new Set(taken.flatMap(({ added }) => added));
  const takenRemoved = new Set(taken.flatMap(({ removed }) => removed));
  const pending = acts.filter((act) => {
    return isAfterBase(subject, act) || !subject.creditedBefore(act.session, act.turn);
  });
  if (pending.length === 0) return [];
  const spellers = pending.map((act) => ({ act, words: spelledWords(act) })).filter(({ words }) => words.size > 0);
  const producers = pending.filter((act) => madeFile(subject, act));
  const formatter = pending.findLast((act) => isAfterBase(subject, act) && hasEffect(act, "format"));
  const claims: Claim[] = [];
  for (const hunk of diff.hunks.flatMap(pairLines)) {
    const added = hunk.added.filter((at) => !takenAdded.has(at));
    const removed = hunk.removed.filter((at) => !takenRemoved.has(at));
    if (hunk.added.length > 0 ? added.length === 0 : removed.length === 0) continue;
    const newText = added.map((at) => diff.after[at]).join("\n");
    const oldText = hunk.removed.map((at) => diff.before[at]).join("\n");
    const act =
      substituter(subject, spellers, oldText, newText, hunk) ??
      producers.findLast((it) => mayProduce(subject, it, newText || oldText));
    if (act) claims.push({ act, added, removed });
  }
  if (claims.length > 0 || taken.length > 0 || !formatter || !isLayoutOnly(diff)) return claims;
  return diff.hunks.map((hunk) => ({ act: formatter, ...hunk, formatted: true }));
}

/** A program was told to write this very file, and the file has not changed since it ran. */
export function madeFile(subject: Subject, act: ShellAct): boolean {
  const place = placeOf(subject);
  const { time, endTime = time, outcome, changes } = act.step;
  const { modified } = subject;
  if (modified === undefined || outcome === "failed") return false;
  const observed = changes?.some(({ path, added }) => path === place && added === undefined);
  const named = act.effects.some((effect) => effect.kind === "produce" && effect.targets.includes(place));
  const stillRunning = outcome === "unknown" && /\bgit\b.*\bcommit\b/.test(act.step.text);
  const inTime = modified >= time - CLOCK_SLACK_MS && (stillRunning || modified <= endTime + CLOCK_SLACK_MS);
  return (named || observed === true) && inTime;
}

/** A package manager changes only what has a version, and `touch` no line at all. */
function mayProduce(subject: Subject, { effects }: ShellAct, text: string): boolean {
  const own = effects.flatMap((effect) =>
    effect.kind === "produce" && effect.targets.includes(placeOf(subject)) ? effect.lines : [],
  );
  if (own.length === 0 || own.includes("any")) return true;
  return (
    own.includes("dependencies") && splitLines(text).every((line) => weightOf(line) === 0 || DEPENDENCY.test(line))
  );
}

function reaches(effect: Effect, subject: Subject): boolean {
  const place = placeOf(subject);
  if (effect.kind === "script") return namesPlace(effect.text, place);
  if ("sources" in effect) return effect.kind === "move" && effect.sources.some((source) => covers(source, place));
  return effect.targets.some((target) => covers(target, place));
}

/** Whether the text has the file's name, other than as the end of some other path. */
function namesPlace(text: string, place: string): boolean {
  const name = posix.basename(place);
  const leads = text.split(name).slice(0, -1);
  return leads.some((lead) => {
    const folders = /[\w./$-]*$/.exec(lead.slice(-300))?.[0] ?? "";
    // What stands before a variable or `..` is unknown.
    const path = `/${folders.replace(/^.*(?:\$\w*|(?<![\w-])\.(?=\/))/, "")}${name}`.replace("//", "/");
    return place.endsWith(path) || path.endsWith(place);
  });
}

function hasEffect(act: ShellAct, kind: Effect["kind"]): boolean {
  return act.effects.some((effect) => effect.kind === kind);
}

function spelledTexts(act: ShellAct): string[] {
  return act.effects.flatMap((effect) => ("text" in effect ? [effect.text] : []));
}

/** The words of a substitution, or the arguments of a tool such as `npm install`. */
function spelledWords(act: ShellAct): Set<string> {
  const texts = hasEffect(act, "produce") ? [act.step.text] : spelledTexts(act);
  return new Set(texts.flatMap((text) => [...wordsOf(text), ...wordsOf(text.replace(/\\\w/g, " "))]));
}

function expandEscapes(text: string): string {
  return text.replaceAll("\\n", "\n").replaceAll("\\t", "\t");
}

/** A substitution changes lines one for one, and a person's edit may sit right beside it. */
function pairLines(hunk: Hunk): Hunk[] {
  if (hunk.added.length !== hunk.removed.length) return [hunk];
  return hunk.added.map((at, order) => ({ added: [at], removed: hunk.removed.slice(order, order + 1) }));
}

/** The last command whose own words account for what the hunk gained, or else for what it lost. */
function substituter(
  subject: Subject,
  spellers: { act: ShellAct; words: Set<string> }[],
  oldText: string,
  newText: string,
  hunk: Hunk,
): ShellAct | undefined {
  if (spellers.length === 0) return undefined;
  const [oldWords, newWords] = [countEach(wordsOf(oldText)), countEach(wordsOf(newText))];
  const gained = [...newWords.keys()].filter((word) => !oldWords.has(word));
  const lost = [...oldWords].filter(([word, count]) => count > (newWords.get(word) ?? 0)).map(([word]) => word);
  return spellers.findLast(({ act, words }) => {
    const recent = isAfterBase(subject, act);
    if (gained.length === 0 && newText.trim() === "") return recent && deletesLines(act, oldText, hunk);
    if (gained.length === 0) return recent && lost.length > 0 && lost.every((word) => spells(words, word, newWords));
    // A package manager chooses the version itself.
    const toSpell = hasEffect(act, "produce") ? gained.filter((word) => /^(?!v\d)\D/.test(word)) : gained;
    if (toSpell.length === 0 || !toSpell.every((word) => spells(words, word, oldWords))) return false;
    return recent || lost.some((word) => spells(words, word, newWords));
  })?.act;
}

/** Whether the command has `word`, or a part that it swaps to make `word` from one of `others`. */
function spells(words: Set<string>, word: string, others: Map<string, number>): boolean {
  if (words.has(word)) return true;
  return [...words].some((part) => {
    const at = part.length > 2 ? word.indexOf(part) : -1;
    if (at < 0) return false;
    return [...words].some((old) => others.has(word.slice(0, at) + old + word.slice(at + part.length)));
  });
}

/** `sed '/pattern/d'` where the pattern is in the removed text, or `sed 10,20d` of as many lines. */
function deletesLines(act: ShellAct, oldText: string, hunk: Hunk): boolean {
  const removedWords = new Set(wordsOf(oldText));
  return spelledTexts(act).some((text) => {
    const ranges = [...text.matchAll(/\b(\d+)(?:,(\d+))?d\b/g)];
    if (ranges.some(([, from, to = from]) => Math.abs(Number(to) - Number(from) + 1 - hunk.removed.length) < 2)) {
      return true;
    }
    return splitLines(text).some((line) => {
      const words = wordsOf(DELETING_PATTERN.exec(line)?.[0] ?? (line.length > 20 ? line : ""));
      return words.length > 0 && words.every((word) => removedWords.has(word));
    });
  });
}

/** Nothing changed but white space, punctuation and the order of lines. */
function isLayoutOnly(diff: TextDiff): boolean {
  const keyOf = keyFunction(diff.after);
  const [before, after] = [diff.before.map(keyOf), diff.after.map(keyOf)];
  return before.join("") === after.join("") || before.sort().join("") === after.sort().join("");
}
