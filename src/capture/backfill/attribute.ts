import { posix } from "node:path";
import type { Session } from "../../../providers/session.ts";
import type { PastChange } from "../../git/changes.ts";
import type { ChangedFile, TextDiff } from "../../git/diff.ts";
import type { Act, Activity } from "../match/activity.ts";
import { type Attribution, attribute, explainsAll } from "../match/attribute.ts";
import { commandsOn } from "../match/by-command.ts";
import { sameText } from "../match/by-file.ts";
import type { Subject } from "../match/subject.ts";
import { MARGIN_MS } from "../request.ts";

/** Commit times are whole seconds. */
const SECOND = 1000;
const MOST_TRIES = 40;

/** What the sessions had done by the time of one past commit. */
export class Past {
  /** By when it was written and, if it was amended or rebased, by when that happened. */
  private readonly moments: Activity[];

  constructor(
    private readonly change: PastChange,
    private readonly roots: readonly string[],
    activity: Activity,
    lastActive: ReadonlyMap<Session, number>,
  ) {
    const { authorTime, commitTime, baseTime = 0 } = change;
    const since = Math.min(baseTime, authorTime) - MARGIN_MS;
    this.moments = [...new Set([Math.min(authorTime, commitTime), commitTime])].map((moment) =>
      activity.limitedTo(({ session, turn, step }) => {
        const time = turn.undated === "all" ? 0 : turn.undated ? turn.time : step.time;
        return time < moment + SECOND && (lastActive.get(session) ?? 0) >= since;
      }),
    );
  }

  /** Whether anything was done to the file, so that its text is worth asking for. */
  touches(file: ChangedFile): boolean {
    const subject = this.subject(file, undefined, () => undefined);
    return this.moments.some((activity) => actsOn(subject, activity).length > 0);
  }

  attribute(file: ChangedFile, diff: TextDiff | undefined, creditedBefore: Subject["creditedBefore"]): Attribution[] {
    const subject = this.subject(file, diff, creditedBefore);
    let best: Attribution[] = [];
    for (const activity of this.moments.flatMap((moment) => stoppingPoints(subject, moment))) {
      const attributions = attribute(subject, activity());
      if (sizeOf(attributions) > sizeOf(best)) best = attributions;
      if (best.length > 0 && (!diff || explainsAll(diff, best))) break;
    }
    return best;
  }

  private subject(file: ChangedFile, diff: TextDiff | undefined, creditedBefore: Subject["creditedBefore"]): Subject {
    const { roots, change } = this;
    const readText = (place: string): string | undefined =>
      place === `${roots[0]}/${file.path}` ? diff?.after.join("\n") : undefined;
    return { file, diff, roots, baseTime: Math.min(change.baseTime ?? 0, change.authorTime), readText, creditedBefore };
  }
}

/** Where steps have no times, the commit may have come after any of them, so each is tried, earliest first. */
function stoppingPoints(subject: Subject, activity: Activity): (() => Activity)[] {
  const undated = actsOn(subject, activity).filter(({ turn }) => turn.undated);
  if (undated.length === 0) return [(): Activity => activity];
  // A later rewrite of the whole file would repeat lines that a person had committed.
  const isLaterRewrite = ({ step }: Act): boolean =>
    step.kind === "edit" && step.action === "write" && !sameText(step.added, subject.diff?.after.join("\n"));
  const stops = [...new Set(undated.filter((act) => !isLaterRewrite(act)).map(({ step }) => step.time))].sort(
    (a, b) => a - b,
  );
  return [0, ...stops.slice(-MOST_TRIES)].map(
    (stop) => (): Activity => activity.limitedTo(({ turn, step }) => !turn.undated || step.time <= stop),
  );
}

function actsOn(subject: Subject, activity: Activity): Act[] {
  const { file, roots } = subject;
  const places = roots.flatMap((root) => [file.path, file.oldPath ?? file.path].map((path) => `${root}/${path}`));
  const moves = places.flatMap((place) => [
    ...activity.movesFrom(place),
    ...activity.transfersTo(place).map(({ act }) => act),
  ]);
  const namesakes = file.status === "added" ? activity.placesNamed(posix.basename(file.path)) : [];
  return [...activity.editsOf([...places, ...namesakes]), ...moves, ...commandsOn(subject, activity)];
}

function sizeOf(attributions: Attribution[]): number {
  return attributions.reduce(
    (sum, { added, removed }) => sum + added.length + removed.length,
    Math.min(attributions.length, 1),
  );
}
