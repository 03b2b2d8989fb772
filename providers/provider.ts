import type { Mode, ObservedChange, Step, Turn } from "./session.ts";

/** All that git-why knows about one agent. `Cursor` is plain JSON, and holds no tool output. */
export interface Provider<Cursor = unknown> {
  /** As entries spell it in `tool`. */
  name: string;
  /** Lists the stored sessions that the search asks for. Runs at every commit, so it reads next to nothing. */
  find(search: Search): Source[] | Promise<Source[]>;
  /**
   * Tells the sink what the source holds beyond `cursor`, and gives the cursor to go on from.
   * Throws when the source cannot be read.
   */
  read(source: Source, cursor: Cursor | undefined, sink: Sink): Cursor | Promise<Cursor>;
  /** Whether this environment is the agent's own shell. */
  running?(env: NodeJS.ProcessEnv): Running | undefined;
}

export interface Running {
  sessionId?: string;
  /** The environment shows that no person is present. */
  unattended?: boolean;
}

export interface Search {
  /** The repository's work trees: absolute, with forward slashes. */
  roots: string[];
  /** The only way to the home folder and the agent's settings. */
  env: NodeJS.ProcessEnv;
  /** Sessions launched in, below or above a root count if modified since then. */
  since: number;
  /** Sessions launched anywhere else count if modified since then. The running session always counts. */
  elsewhereSince: number;
  /** For a fault that costs only some of the sessions. */
  report(problem: string): void;
}

/** One stored part of a session: its log, a subagent's log, or its rows in a database. */
export interface Source {
  sessionId: string;
  file: string;
  modified: number;
  /** Changes whenever the content does. */
  version: string;
  /** Tells a fork from its original when their records do not. */
  created?: number;
  /** In bytes. */
  size?: number;
  /** The file is text and the session began outside the repository, so it matters only if it names a root. */
  elsewhere?: boolean;
}

export interface Sink {
  add(event: SessionEvent): void;
  /** The source was rewritten. All that it gave before is void, and reading starts over. */
  restart(): void;
  /** Asked now and then. On true, reading ends early with a cursor for the rest. */
  shouldStop(): boolean;
}

/** Steps and details belong to the latest turn or task of their source. */
export type SessionEvent = TurnStart | TaskStart | TurnDetail | Step | CallResult | TurnChanges;

export interface TurnStart extends Omit<Turn, "steps"> {
  kind: "turn";
}

/** A subagent sets to work, for the turn named or else the one that was open at that time. */
export interface TaskStart {
  kind: "task";
  time: number;
  turnId?: string;
}

/** What came to light after the turn began. */
export interface TurnDetail {
  kind: "detail";
  model?: string;
  mode?: Mode;
  /** The session that this turn was copied from. */
  origin?: string;
}

/** Settles the edits or the command given earlier under this id. `void` takes them back: they never ran. */
export interface CallResult {
  kind: "result";
  id: string;
  outcome: "done" | "failed" | "void";
  time?: number;
  changes?: ObservedChange[];
}

/** Files that the client saw change during a turn, without saying in which call. */
export interface TurnChanges {
  kind: "changes";
  turnId: string;
  time: number;
  paths: string[];
}
