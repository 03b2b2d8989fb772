// A long task is often driven by "continue" and "yes", and only the request before them says what it is.
import type { Turn } from "../../../providers/session.ts";
import { fold, isChore, isErrand } from "./cues.ts";
import type { Dialogue, Sentence } from "./dialogue.ts";
import { textOf } from "./excerpt.ts";
import { OF_PROCESS } from "./kind.ts";
import { TURNS_BACK } from "./origin.ts";
import { changesCode } from "./passages.ts";
import { asksSame, FULL_WORDS, isBare } from "./prompt.ts";
import { wordCount } from "./prose.ts";
import { wordingOf } from "./wording.ts";

const ASSENT = new Set(
  `accept accepted again agree agreed ahead approve approved do go good great it let's lets merged next now ok okay perfect
  please pls sounds start sure that then try y yeah yep yes yup`.split(/\s+/),
);
const REPEATS_BACK = 6;
const CARRY_ON = /(?<!(?:n't|not|never) )\b(?:continue|proceed|carry on|keep going|go on|resume)\b/;

/** The request that the go-ahead in `turn` carries out. `inCommit` are the turns with a share in the commit. */
export function standingRequest(dialogue: Dialogue, turn: Turn, inCommit: ReadonlySet<Turn>): Sentence[] {
  for (const earlier of dialogue.before(turn, TURNS_BACK)) {
    // After finished work, "continue" mostly goes on to something else.
    if (!inCommit.has(earlier) && changesCode(earlier)) return [];
    const sentences = dialogue.prompt(earlier);
    if (isGoAhead(sentences)) continue;
    const text = textOf(sentences);
    // A slash command is short, but names the task.
    const namesTask = isBare(sentences) ? /^\/\S+ \S/.test(text) : !isErrand(text) && !isChore(text);
    return namesTask ? sentences : [];
  }
  return [];
}

/** The request that "do the same" in `turn` repeats. */
export function repeatedRequest(dialogue: Dialogue, turn: Turn): Sentence[] {
  const talk = dialogue.before(turn, REPEATS_BACK);
  const worked = talk.findIndex(changesCode);
  const prompts = worked < 0 ? [] : talk.slice(worked).map((one) => dialogue.prompt(one));
  return prompts.find((one) => !asksSame(one) && !isGoAhead(one)) ?? [];
}

/** "Yes", "proceed with phase 2", "you got stuck, continue": it names no matter of its own. */
export function isGoAhead(prompt: Sentence[]): boolean {
  const text = fold(textOf(prompt));
  if (prompt.length === 0 || wordCount(text) > FULL_WORDS) return false;
  if (wordsIn(text).every((word) => word.length === 1 || ASSENT.has(word))) return true;
  return prompt.every((one) => wordingOf(one).process > OF_PROCESS) && CARRY_ON.test(text);
}

/** "Yes please", "ok, do it". */
export function onlyAssents(prompt: string): boolean {
  const words = wordsIn(fold(prompt));
  return words.length > 0 && words.every((word) => ASSENT.has(word));
}

function wordsIn(plain: string): string[] {
  return plain.match(/[\w']+/g) ?? [];
}
