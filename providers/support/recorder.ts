import type { CallResult, Sink, TurnDetail, TurnStart } from "../provider.ts";
import type { Command, Edit, Outcome, Remark } from "../session.ts";
import { text, timeOf } from "./json.ts";
import type { Call } from "./patch.ts";

/** More calls than any agent runs at once. Those that never get a result fall off the end. */
const MOST_PENDING = 64;

/** What the readers of all logs remember between lines. */
export interface Progress {
  time: number;
  cwd: string;
  /** The model last named in this turn. */
  model: string;
  /** Calls that await their result. */
  pending: string[];
}

export function noProgress(): Progress {
  return { time: 0, cwd: "", model: "", pending: [] };
}

/** Passes events to a sink, stamped with the time of the current record. */
export class Recorder {
  constructor(
    private readonly progress: Progress,
    private readonly sink: Sink,
  ) {}

  /** A record without a time takes that of the one before. */
  at(timestamp: unknown): void {
    this.progress.time = timeOf(timestamp) ?? this.progress.time;
  }

  /** For a log without times: a turn begins at a whole second later than the last, so that each has its own date. */
  nextSecond(earliest: number): void {
    this.progress.time = Math.max(earliest, (Math.floor(this.progress.time / 1000) + 1) * 1000);
  }

  /** The next step of such a log. */
  nextCall(id: string = `at-${this.progress.time + 1}`): Call {
    return { id, time: ++this.progress.time, cwd: this.progress.cwd };
  }

  turn(turn: Omit<TurnStart, "kind" | "time">): void {
    this.progress.model = turn.model ?? "";
    this.sink.add({ kind: "turn", time: this.progress.time, ...turn });
  }

  task(turnId?: string): void {
    this.sink.add({ kind: "task", time: this.progress.time, turnId });
  }

  detail(detail: Omit<TurnDetail, "kind">): void {
    this.sink.add({ kind: "detail", ...detail });
  }

  model(model: string): void {
    if (model && model !== this.progress.model) this.detail({ model });
    this.progress.model = model || this.progress.model;
  }

  remark(role: Remark["role"], words: unknown): void {
    const trimmed = text(words).trim();
    if (trimmed) this.sink.add({ kind: "remark", role, time: this.progress.time, text: trimmed });
  }

  steps(steps: (Edit | Command)[]): void {
    for (const step of steps) if (step.kind === "command" || step.path) this.sink.add(step);
  }

  /** Steps of a call whose outcome is known already. A failed edit changed nothing; a failed command may have. */
  finished(steps: (Edit | Command)[], outcome: Outcome, endTime?: number): void {
    for (const step of steps) {
      if (step.kind === "command") this.steps([{ ...step, outcome, ...(endTime !== undefined && { endTime }) }]);
      else if (outcome !== "failed") this.steps([{ ...step, outcome }]);
    }
  }

  /** Steps whose result is still to come. */
  call(id: string, steps: (Edit | Command)[]): void {
    if (steps.length === 0) return;
    this.steps(steps);
    if (this.progress.pending.push(id) > MOST_PENDING) this.progress.pending.shift();
  }

  awaits(id: string): boolean {
    return this.progress.pending.includes(id);
  }

  settle(id: string, outcome: CallResult["outcome"], changes?: CallResult["changes"]): void {
    const at = this.progress.pending.indexOf(id);
    // The stored id, as the one passed may be part of a raw line.
    const [stored] = at < 0 ? [] : this.progress.pending.splice(at, 1);
    if (stored !== undefined) this.sink.add({ kind: "result", id: stored, outcome, time: this.progress.time, changes });
  }
}
