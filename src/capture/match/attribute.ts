import { posix } from "node:path";
import type { Command, Edit, Session, Turn } from "../../../providers/session.ts";
import type { ChangedFile, TextDiff } from "../../git/diff.ts";
import { type Act, type Activity, byTime } from "./activity.ts";
import { claimsByCommand, commandsOn, writingsOf } from "./by-command.ts";
import { deleter, mover, wholeFileClaim } from "./by-file.ts";
import { claimsByPlan } from "./by-plan.ts";
import { claimsByText } from "./by-text.ts";
import { weightOf } from "./lines.ts";
import { type Claim, isAfterBase, type Subject } from "./subject.ts";
import type { RawWriting } from "./writing.ts";

/** One turn's contribution to one file. */
export interface Attribution {
  file: ChangedFile;
  diff?: TextDiff;
  session: Session;
  turn: Turn;
  evidence: "text" | "command";
  /** The steps that made it, oldest first. */
  steps: (Edit | Command)[];
  /** Indexes into the diff's `after` and `before`, in order. */
  added: number[];
  removed: number[];
  /** This turn is the one that renamed the file. */
  moved: boolean;
  /** It only ran a formatter over the file. */
  formatted: boolean;
  /** It wrote the lines into a plan, not into the file. */
  planned: boolean;
}

/** A move changes little but the imports. */
const MOST_OF_FILE = 0.7;

/** Which turns wrote the change to one file, newest first. Lines that no session accounts for stay unclaimed. */
export function attribute(subject: Subject, activity: Activity): Attribution[] {
  const { file, diff } = subject;
  const commands = commandsOn(subject, activity);
  const claims: Claim[] = [];
  if (file.status === "deleted") {
    const act = deleter(subject, activity, commands);
    return act ? byTurn(subject, [{ act, added: [], removed: [...(diff?.before.keys() ?? [])] }]) : [];
  }
  if (diff) {
    const writings = [...editWritings(subject, activity), ...commands.flatMap((act) => writingsOf(subject, act))];
    writings.sort((a, b) => byTime(a.act, b.act));
    claims.push(...(recentClaims(subject, diff, writings) ?? claimsByText(subject, diff, writings)));
    claims.push(...claimsByCommand(subject, diff, commands, claims));
  }
  const move = file.oldPath === undefined ? undefined : mover(subject, activity, file.oldPath);
  if (move) claims.push({ act: move, added: [], removed: [] });
  const whole = claims.length === 0 && !file.oldPath ? wholeFileClaim(subject, activity, commands) : undefined;
  if (whole) claims.push(whole);
  if (claims.length === 0 && diff && file.status === "added")
    claims.push(...claimsOfMovedFile(subject, diff, activity));
  if (claims.length === 0 && diff) claims.push(...claimsByPlan(subject, diff, activity));
  return byTurn(subject, claims, move?.turn);
}

/** A long session has edited a file many times. Where those since the base commit explain it all, the rest are spared. */
function recentClaims(subject: Subject, diff: TextDiff, writings: RawWriting[]): Claim[] | undefined {
  const recent = writings.filter(({ act }) => isAfterBase(subject, act));
  // A whole-file write yields to whoever wrote a line first.
  if (recent.length === writings.length || recent.some(({ whole }) => whole)) return undefined;
  const claims = claimsByText(subject, diff, recent);
  return explainsAll(diff, claims) ? claims : undefined;
}

/** A person may move a session's new file to another folder before its first commit. */
function claimsOfMovedFile(subject: Subject, diff: TextDiff, activity: Activity): Claim[] {
  const left = activity
    .placesNamed(posix.basename(subject.file.path))
    .filter((place) => place.startsWith(`${subject.roots[0]}/`) && subject.readText(place) === undefined);
  const writings = asWritings(activity.editsOf(left).filter((act) => isAfterBase(subject, act)));
  const claims = claimsByText(subject, diff, writings);
  return claims.flatMap(({ added }) => added).length >= diff.after.length * MOST_OF_FILE ? claims : [];
}

/** Whether every changed line that could point at a writer has one. */
export function explainsAll(
  { before, after, hunks }: TextDiff,
  claims: readonly Pick<Claim, "added" | "removed">[],
): boolean {
  const added = new Set(claims.flatMap((claim) => claim.added));
  const removed = new Set(claims.flatMap((claim) => claim.removed));
  return hunks.every(
    (hunk) =>
      hunk.added.every((at) => added.has(at) || weightOf(after[at] ?? "") === 0) &&
      hunk.removed.every((at) => removed.has(at) || weightOf(before[at] ?? "") === 0 || hunk.added.length > 0),
  );
}

/** Edits count from any worktree, since their text is evidence wherever it was typed. */
function editWritings({ file, roots }: Subject, activity: Activity): RawWriting[] {
  const paths = file.oldPath === undefined ? [file.path] : [file.path, file.oldPath];
  return asWritings(activity.editsOf(roots.flatMap((root) => paths.map((path) => `${root}/${path}`))));
}

function asWritings(edits: Act<Edit>[]): RawWriting[] {
  return edits.flatMap((act) => {
    const { action, added, removed } = act.step;
    return action === "delete" ? [] : [{ act, added, removed, whole: action === "write", loose: false }];
  });
}

function byTurn({ file, diff }: Subject, claims: Claim[], movingTurn?: Turn): Attribution[] {
  const turns = new Map<Turn, Claim[]>();
  for (const claim of claims) {
    const own = turns.get(claim.act.turn) ?? [];
    turns.set(claim.act.turn, own);
    own.push(claim);
  }
  const attributions = [...turns].flatMap(([turn, own]): Attribution[] => {
    const session = own[0]?.act.session;
    const steps = [...new Set(own.map(({ act }) => act.step))].sort((a, b) => a.time - b.time);
    const lines = (side: "added" | "removed"): number[] => own.flatMap((claim) => claim[side]).sort((a, b) => a - b);
    const evidence = steps.some(({ kind }) => kind === "edit") ? "text" : "command";
    const moved = turn === movingTurn;
    const formatted = own.every((claim) => claim.formatted);
    return session
      ? [
          {
            file,
            diff,
            session,
            turn,
            evidence,
            steps,
            added: lines("added"),
            removed: lines("removed"),
            moved,
            formatted,
            planned: own.every((claim) => claim.planned),
          },
        ]
      : [];
  });
  return attributions.sort((a, b) => b.turn.time - a.turn.time);
}
