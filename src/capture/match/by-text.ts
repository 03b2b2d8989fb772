import type { TextDiff } from "../../git/diff.ts";
import { lineHash } from "../../record/anchors.ts";
import { KeyedText, keyFunction, splitLines, weightOf } from "./lines.ts";
import { type Claim, isAfterBase, placeOf, type Subject } from "./subject.ts";
import { type RawWriting, type Versions, Writing } from "./writing.ts";

/** An edit counts as kept when this share of what it wrote still stands. */
const KEPT_SHARE = 0.5;
/** This many letters of new text are no accident, even when the rest of the edit is gone. */
const UNMISTAKABLE_WEIGHT = 30;
/** The least that a script or shell command must spell out. */
const LOOSE_WEIGHT = 6;

/** Finds which of `raw`, oldest first, wrote each changed line. */
export function claimsByText(subject: Subject, diff: TextDiff, raw: readonly RawWriting[]): Claim[] {
  return raw.length === 0 ? [] : new TextMatch(subject, diff, raw).claims();
}

class TextMatch {
  private readonly versions: Versions;
  private readonly writings: Writing[];
  private readonly added: number[];
  private readonly writersOf = new Map<string, Writing[]>();
  private unstaged: KeyedText | undefined;

  constructor(
    private readonly subject: Subject,
    private readonly diff: TextDiff,
    raw: readonly RawWriting[],
  ) {
    const keyOf = keyFunction(diff.after);
    this.versions = { before: new KeyedText(diff.before, keyOf), after: new KeyedText(diff.after, keyOf), keyOf };
    this.writings = raw.map((writing) => new Writing(writing, this.versions));
    this.added = diff.hunks.flatMap((hunk) => hunk.added);
    for (const writing of this.writings) {
      for (const key of writing.fresh.keys()) this.writersOf.set(key, [...(this.writersOf.get(key) ?? []), writing]);
    }
  }

  claims(): Claim[] {
    const owners = this.ownersOfTellingLines();
    this.extendToNeighbours(owners);
    const claims = new Map<Writing, Claim>();
    const claimOf = (writing: Writing): Claim => {
      const claim = claims.get(writing) ?? { act: writing.act, added: [], removed: [] };
      claims.set(writing, claim);
      return claim;
    };
    for (const [at, writing] of owners) claimOf(writing).added.push(at);
    for (const [at, writing] of this.removers(owners)) claimOf(writing).removed.push(at);
    return [...claims.values()];
  }

  /** Lines that say enough to point at a writer, kept for the writers whose work was not thrown away. */
  private ownersOfTellingLines(): Map<number, Writing> {
    const owners = new Map<number, Writing>();
    const newWeight = new Map<Writing, number>();
    for (const at of this.added) {
      const weight = weightOf(this.diff.after[at] ?? "");
      const writer = weight > 0 ? this.writerOf(at) : undefined;
      if (!writer) continue;
      owners.set(at, writer);
      const isNew = this.versions.before.count(this.keyAt(at)) === 0;
      newWeight.set(writer, (newWeight.get(writer) ?? 0) + (isNew ? weight : 0));
    }
    const credible = new Set<Writing>();
    for (const [writing, weight] of newWeight) {
      const enough = writing.loose ? LOOSE_WEIGHT : UNMISTAKABLE_WEIGHT;
      if (weight >= enough || (!writing.loose && this.wasKept(writing))) credible.add(writing);
    }
    const turns = new Set([...credible].map(({ act }) => act.turn));
    return new Map([...owners].filter(([, writing]) => turns.has(writing.act.turn)));
  }

  private writerOf(at: number): Writing | undefined {
    const key = this.keyAt(at);
    const exact = (this.writersOf.get(key) ?? []).filter((writing) => this.mayHaveWritten(writing, at));
    const writers =
      exact.length > 0
        ? exact
        : this.writings.filter((writing) => writing.wroteRewrapped(key) && this.mayHaveWritten(writing, at));
    // A whole-file write repeats what is there, so it yields to whoever wrote the line first.
    // A command's text only may have reached the file, so it cannot be shown to have come first.
    const sure = writers.findIndex(({ loose }) => !loose);
    const original = writers.slice(Math.max(sure, 0)).filter((writing, order) => !writing.whole || order === 0);
    let best = original[0];
    for (const writing of original.slice(1)) {
      const { keys } = this.versions.after;
      if (!best || writing.support(keys, at) >= best.support(keys, at)) best = writing;
    }
    return best;
  }

  private mayHaveWritten(writing: Writing, at: number): boolean {
    const key = this.keyAt(at);
    const { session, turn } = writing.act;
    const credited = this.subject.creditedBefore(session, turn)?.has(lineHash(this.diff.after[at] ?? ""));
    const inBase = this.versions.before.holds(key);
    // A line that the base commit has too may be the very one that this edit wrote.
    if ((credited || inBase) && !isAfterBase(this.subject, writing.act)) return false;
    return inBase || !this.wasTakenOutLater(writing, key);
  }

  private wasTakenOutLater(writing: Writing, key: string): boolean {
    let standing = Math.max(1, writing.gain(key));
    for (const later of this.writings.slice(this.writings.indexOf(writing) + 1)) {
      if (later.loose) continue;
      const sameFile = later.act.session === writing.act.session;
      if (later.whole && sameFile && !later.added.holds(key)) return true;
      if (!later.whole) standing += later.gain(key);
      if (standing <= 0 && !later.added.holds(key)) return true;
    }
    return false;
  }

  /** Most of it is staged, or waits in the work tree, or was rewritten by the agent itself. */
  private wasKept(writing: Writing): boolean {
    const { after, keyOf } = this.versions;
    if (writing.survival((key) => after.holds(key)) >= KEPT_SHARE) return true;
    this.unstaged ??= new KeyedText(splitLines(this.subject.readText(placeOf(this.subject)) ?? ""), keyOf);
    const { unstaged } = this;
    const stands = (key: string): boolean =>
      after.holds(key) || unstaged.holds(key) || this.wasTakenOutLater(writing, key);
    return writing.survival(stands) >= KEPT_SHARE;
  }

  /** Trivial and repeated lines go to the writer of the line beside them, if its text has them too. */
  private extendToNeighbours(owners: Map<number, Writing>): void {
    const spread = (order: number[], side: number, reach: number): void => {
      for (const at of order) {
        if (owners.has(at)) continue;
        const key = this.keyAt(at);
        // What an edit quotes, and the base commit lacks, someone else has written since.
        const isNew = weightOf(this.diff.after[at] ?? "") > 0 && !this.versions.before.holds(key);
        const repeats = (writing: Writing): boolean => writing.added.holds(key) && !(isNew && writing.onlyQuotes(key));
        for (let distance = 1; distance <= reach && !owners.has(at); distance++) {
          const beside = owners.get(at + side * distance);
          if (beside && (distance === 1 ? repeats(beside) : beside.fresh.has(key))) owners.set(at, beside);
        }
      }
    };
    // Git may pair a line in the middle of an edit with an old one, which leaves a gap in the added lines.
    for (const reach of [1, 4]) {
      spread(this.added, -1, reach);
      spread(this.added.toReversed(), 1, reach);
    }
  }

  private removers(owners: Map<number, Writing>): Map<number, Writing> {
    const { before } = this.versions;
    const adders = new Set(owners.values());
    const deleters = new Set(this.writings.filter((writing) => !adders.has(writing) && this.isKeptDeletion(writing)));
    const candidates = this.writings.filter((writing) => adders.has(writing) || deleters.has(writing));
    const removers = new Map<number, Writing>();
    for (const hunk of this.diff.hunks) {
      const rewritten = hunk.added.some((at) => owners.has(at));
      for (const at of hunk.removed) {
        const key = before.keys[at] ?? "";
        const telling = weightOf(before.lines[at] ?? "") > 0;
        const remover = telling
          ? candidates.find((w) => w.tookOut(key) && (adders.has(w) || !rewritten || w.fresh.size === 0))
          : removers.get(at - 1);
        if (remover) removers.set(at, remover);
      }
      for (const at of hunk.removed.toReversed()) {
        const next = removers.get(at + 1);
        if (next && !removers.has(at) && weightOf(before.lines[at] ?? "") === 0) removers.set(at, next);
      }
    }
    return removers;
  }

  /** It took out lines that the base commit has, and the staged file is as it left it. */
  private isKeptDeletion(writing: Writing): boolean {
    const { before, after } = this.versions;
    if (writing.loose) return false;
    if (writing.whole) return writing.added.flat === after.flat;
    const taken = writing.removed.keys.filter((key) => key !== "" && writing.gain(key) < 0 && before.count(key) > 0);
    const gone = taken.filter((key) => after.count(key) < before.count(key) && !this.wasPutBack(writing, key));
    if (gone.length === 0 || gone.length < taken.length * KEPT_SHARE || !this.wasKept(writing)) return false;
    if (isAfterBase(this.subject, writing.act)) return true;
    const { session, turn } = writing.act;
    const { flat } = writing.removed;
    const mayBeSpent = after.flat.includes(flat) || writing.fresh.size > 0;
    return before.flat.includes(flat) && !(mayBeSpent && this.subject.creditedBefore(session, turn));
  }

  private wasPutBack(writing: Writing, key: string): boolean {
    const fromThenOn = this.writings.slice(this.writings.indexOf(writing));
    return fromThenOn.reduce((gain, later) => gain + (later.loose || later.whole ? 0 : later.gain(key)), 0) >= 0;
  }

  private keyAt(at: number): string {
    return this.versions.after.keys[at] ?? "";
  }
}
