import { type Act, type Activity, byTime, type ShellAct } from "./activity.ts";
import { madeFile } from "./by-command.ts";
import { splitLines } from "./lines.ts";
import { type Claim, isAfterBase, placeOf, type Subject } from "./subject.ts";

/** The step that deleted the file, unless the session wrote to it again afterwards. */
export function deleter(subject: Subject, activity: Activity, commands: ShellAct[]): Act | undefined {
  const place = placeOf(subject);
  const removals = commands.filter((act) => {
    const observed = act.step.changes?.some(({ path }) => path === place);
    const targets = act.effects.flatMap((effect) => {
      return effect.kind === "remove" ? effect.targets : effect.kind === "move" ? effect.sources : [];
    });
    // Before the base commit, a folder or a glob may have held other files.
    const reached = targets.includes(place) || (targets.length > 0 && isAfterBase(subject, act));
    return reached && (observed || act.step.outcome !== "failed" || /&&|;|\n/.test(act.step.text));
  });
  const edits = activity.editsOf([place]).filter(({ step }) => step.path === place);
  const last = [...edits, ...activity.movesFrom(place), ...removals].sort(byTime).at(-1);
  const wroteAgain = last?.step.kind === "edit" && last.step.path === place && last.step.action !== "delete";
  return last && !wroteAgain && isUnspent(subject, last) ? last : undefined;
}

/** The step that moved the file from its old path, or wrote it anew at the new one. */
export function mover(subject: Subject, activity: Activity, oldPath: string): Act | undefined {
  const [from, to] = [placeOf(subject, oldPath), placeOf(subject)];
  const edits = activity.editsOf([to]).filter(({ step }) => step.path === to);
  const moves: Act[] = [
    ...edits.filter(({ step }) => step.movedFrom === from),
    ...activity.transfersTo(to).flatMap((transfer) => (transfer.from === from ? [transfer.act] : [])),
  ];
  const rewrite = edits.findLast(({ step }) => step.action === "write" && sameText(step.added, subject.readText(to)));
  const last = moves.sort(byTime).at(-1) ?? rewrite;
  return last && isUnspent(subject, last) ? last : undefined;
}

/** For a file with no changed lines to go by, or none explained: the step that put the whole of it there. */
export function wholeFileClaim(subject: Subject, activity: Activity, commands: ShellAct[]): Claim | undefined {
  const place = placeOf(subject);
  const text = subject.diff?.after.join("\n") ?? subject.readText(place);
  const isNew = subject.file.status === "added";
  const write = activity.editsOf([place]).findLast(({ step }) => isNew && step.action === "write");
  const copy = activity.transfersTo(place).findLast(({ act, from }) => {
    const isBackup = activity.transfersTo(from).some((earlier) => earlier.from === place);
    return (
      isAfterBase(subject, act) && !isBackup && act.step.outcome !== "failed" && sameText(subject.readText(from), text)
    );
  });
  const act =
    (write && sameText(write.step.added, text) ? write : undefined) ??
    copy?.act ??
    commands.findLast((command) => !subject.diff && madeFile(subject, command));
  if (!act || !isUnspent(subject, act)) return undefined;
  const hunks = subject.diff?.hunks ?? [];
  return { act, added: hunks.flatMap(({ added }) => added), removed: hunks.flatMap(({ removed }) => removed) };
}

function isUnspent(subject: Subject, act: Act): boolean {
  const credited = subject.creditedBefore(act.session, act.turn);
  // An entry with no lines was for a step like this one.
  return isAfterBase(subject, act) || !credited || (credited.size > 0 && subject.file.status !== "added");
}

export function sameText(a: string | undefined, b: string | undefined): boolean {
  const plain = (text: string): string => splitLines(text).join("\n").trimEnd();
  return a !== undefined && b !== undefined && plain(a) === plain(b);
}
