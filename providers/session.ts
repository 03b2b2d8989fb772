/** The common model of a conversation with a coding agent. Times are milliseconds since the epoch. */
export interface Session {
  /** The provider's name, as entries spell it. */
  tool: string;
  /** The agent's own id, whole. A subagent's work belongs to the session that started it. */
  id: string;
  /** Oldest first. */
  turns: Turn[];
}

export type Mode = "hitl" | "autonomous";

/** One request by a person, and all that the agent did until the next. */
export interface Turn {
  /** The same in every copy of the turn, such as those in a forked session. */
  id: string;
  time: number;
  /** What the person typed, without anything the client injected. Empty when the session does not hold it. */
  prompt: string;
  /** `autonomous` only when the session shows that no person was present. */
  mode: Mode;
  model?: string;
  /** Typed while the agent was at work, so the turn before may still be under way. */
  queued?: true;
  /**
   * Set where the client saves no times for steps, so that theirs only give the order. With `steps`
   * the turn began no earlier than its time; with `all` even that is a stand-in.
   */
  undated?: "steps" | "all";
  steps: Step[];
}

export type Step = Remark | Edit | Command;

/** Prose. Never tool output. */
export interface Remark {
  kind: "remark";
  /**
   * - `reply`: text shown to the person
   * - `thinking`: reasoning that the client saved
   * - `plan`: a plan put to the person
   * - `intent`: the agent's own description of its next call, or of a task it hands to a subagent
   * - `feedback`: the person's words within a turn: a refusal's reason, an answer to a question
   */
  role: "reply" | "thinking" | "plan" | "intent" | "feedback";
  time: number;
  text: string;
}

/** `unknown` when no result is on disk yet, or the client saves none. */
export type Outcome = "done" | "failed" | "unknown";

/** A change to one file whose text the session holds. Failed and refused edits are left out. */
export interface Edit {
  kind: "edit";
  /** The same in every copy of the call. Edits of one call share it. */
  id: string;
  time: number;
  /** Absolute, with forward slashes. For a move, the new path. */
  path: string;
  /** `write` gives the whole file; `update` gives a part. */
  action: "write" | "update" | "delete";
  movedFrom?: string;
  /** The text put in. It may repeat unchanged lines, and may start or end inside a line. */
  added: string;
  /** The text taken out, on the same terms. Empty when the session does not say. */
  removed: string;
  outcome: Exclude<Outcome, "failed">;
}

/** A shell command that the agent ran. Refused commands and the person's own are left out. */
export interface Command {
  kind: "command";
  id: string;
  time: number;
  /** When it finished, where the session says. */
  endTime?: number;
  text: string;
  /** Absolute, with forward slashes. */
  cwd: string;
  outcome: Outcome;
  /** Files that the client saw change while it ran, where the client looks. */
  changes?: ObservedChange[];
}

export interface ObservedChange {
  /** Absolute, with forward slashes. */
  path: string;
  /** Lines added and removed, when the client kept a diff. */
  added?: string;
  removed?: string;
}
