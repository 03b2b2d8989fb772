import type { CallResult, SessionEvent, TurnChanges } from "../../../providers/provider.ts";
import type { Command, Edit, Step, Turn } from "../../../providers/session.ts";

export interface SourcedTurn extends Turn {
  /** The session that the turn's own records name, when it is not the one that holds it. */
  origin?: string;
}

/** A subagent's work, or work whose prompt is not in the same source. */
interface Task {
  time: number;
  turnId?: string;
  steps: Step[];
}

interface Part {
  turns: SourcedTurn[];
  tasks: Task[];
  changes: TurnChanges[];
}

/** The turns of one session, from the events of each of its sources. */
export function assembleTurns(sessionId: string, sources: SessionEvent[][]): SourcedTurn[] {
  const parts = sources.map(fold);
  const byId = new Map<string, SourcedTurn>();
  for (const turn of parts.flatMap((part) => part.turns)) byId.set(turn.id, fuller(byId.get(turn.id), turn));
  const turns = [...byId.values()];
  if (parts.filter((part) => part.turns.length > 0).length > 1) turns.sort((a, b) => a.time - b.time);

  const tasks = parts.flatMap((part) => part.tasks).filter((task) => task.steps.length > 0);
  for (const task of tasks.sort((a, b) => a.time - b.time)) {
    let turn = byId.get(task.turnId ?? "") ?? turns.findLast((candidate) => candidate.time <= task.time);
    if (!turn) {
      turn = { id: `${sessionId}-${task.time}`, time: task.time, prompt: "", mode: "hitl", steps: [] };
      turns.unshift(turn);
    }
    addSteps(turn, task.steps);
  }
  for (const change of parts.flatMap((part) => part.changes)) addChanges(byId.get(change.turnId), change.paths);
  return turns;
}

function fold(events: SessionEvent[]): Part {
  const part: Part = { turns: [], tasks: [], changes: [] };
  const unsettled = new Map<string, (Edit | Command)[]>();
  const dropped = new Set<Step>();
  let open: SourcedTurn | Task | undefined;
  for (const event of events) {
    if (event.kind === "turn") {
      const { kind: _, ...turn } = event;
      part.turns.push({ ...turn, steps: [] });
      open = part.turns.at(-1);
    } else if (event.kind === "task") {
      open = { time: event.time, turnId: event.turnId, steps: [] };
      part.tasks.push(open);
    } else if (event.kind === "detail") {
      if (!open || !("prompt" in open)) continue;
      // A client may name the next turn's model before its prompt, so the first one named stands.
      if (event.model) open.model ??= event.model;
      if (event.mode) open.mode = event.mode;
      if (event.origin) open.origin = event.origin;
    } else if (event.kind === "changes") part.changes.push(event);
    else if (event.kind === "result") settle(unsettled.get(event.id) ?? [], event, dropped);
    else {
      if (!open) {
        open = { time: event.time, steps: [] };
        part.tasks.push(open);
      }
      open.steps.push(event);
      if (event.kind === "remark" || event.outcome !== "unknown") continue;
      const waiting = unsettled.get(event.id);
      if (waiting) waiting.push(event);
      else unsettled.set(event.id, [event]);
    }
  }
  for (const holder of [...part.turns, ...part.tasks]) holder.steps = holder.steps.filter((step) => !dropped.has(step));
  return part;
}

/** Where ids repeat, results are taken to come in the order of their calls. */
function settle(waiting: (Edit | Command)[], result: CallResult, dropped: Set<Step>): void {
  const later = waiting.findIndex((step) => step.time !== waiting[0]?.time);
  for (const step of waiting.splice(0, later < 0 ? waiting.length : later)) {
    if (result.outcome === "void" || (result.outcome === "failed" && step.kind === "edit")) dropped.add(step);
    else if (step.kind === "edit") step.outcome = "done";
    else {
      step.outcome = result.outcome;
      if (result.time !== undefined) step.endTime = result.time;
      if (result.changes) step.changes = result.changes;
    }
  }
}

/** Of two copies of a turn, the one that got further, with what either knows about it. */
function fuller(known: SourcedTurn | undefined, copy: SourcedTurn): SourcedTurn {
  if (!known) return copy;
  const work = (turn: Turn): number => turn.steps.filter((step) => step.kind !== "remark").length;
  const lead = work(copy) - work(known) || copy.steps.length - known.steps.length;
  const [kept, other] = lead > 0 ? [copy, known] : [known, copy];
  return { ...kept, model: kept.model ?? other.model, mode: other.mode === "autonomous" ? other.mode : kept.mode };
}

/** Some clients keep a subagent's steps both in its own file and in the parent's. */
function addSteps(turn: Turn, steps: Step[]): void {
  const keyOf = (step: Step): string =>
    step.kind === "edit"
      ? `${step.id} ${step.path} ${step.added.length}`
      : `${"id" in step ? step.id : ""} ${step.text}`;
  const known = new Set(turn.steps.map(keyOf));
  turn.steps = [...turn.steps, ...steps.filter((step) => !known.has(keyOf(step)))].sort((a, b) => a.time - b.time);
}

/** A change goes to the commands that name the file; one that nothing explains, to the turn's last command. */
function addChanges(turn: Turn | undefined, paths: string[]): void {
  const steps = turn?.steps ?? [];
  const commands = steps.filter((step) => step.kind === "command");
  for (const path of paths) {
    if (steps.some((step) => step.kind === "edit" && (step.path === path || step.movedFrom === path))) continue;
    const naming = commands.filter((command) => command.text.includes(path.slice(path.lastIndexOf("/") + 1)));
    for (const command of naming.length > 0 ? naming : commands.slice(-1)) {
      command.changes = [...(command.changes ?? []), { path }];
    }
  }
}
