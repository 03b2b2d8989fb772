import type { Session, Turn } from "../../../providers/session.ts";
import type { ChangedFile, TextDiff } from "../../git/diff.ts";
import type { Act } from "./activity.ts";

/** One changed file, with all that is known about it apart from the sessions. */
export interface Subject {
  file: ChangedFile;
  /** Absent for a binary file, and for one whose content did not change. */
  diff?: TextDiff;
  /** This work tree, then the other worktrees. */
  roots: readonly string[];
  /** When the commit that the change builds on was made. */
  baseTime: number;
  /** The file's modification time in the work tree. */
  modified?: number;
  /** Reads a file of the work tree, given its absolute path. */
  readText(place: string): string | undefined;
  /** The hashes of the lines that earlier commits credited to this turn, if they credited it at all. */
  creditedBefore(session: Session, turn: Turn): ReadonlySet<string> | undefined;
}

/** A step's share in a change. Lines are indexes into the diff's `after` and `before`. */
export interface Claim {
  act: Act;
  added: number[];
  removed: number[];
  /** A formatter did it, and changed only the layout. */
  formatted?: true;
  /** The step wrote the lines into a plan, from which they were copied. */
  planned?: true;
}

/** Commit times are whole seconds, so a step within the base commit's second may have come before it. */
export function isAfterBase(subject: Subject, act: Act): boolean {
  return act.step.time >= subject.baseTime + 1000;
}

/** Where the file is in this work tree. */
export function placeOf(subject: Subject, path: string = subject.file.path): string {
  return `${subject.roots[0]}/${path}`;
}
