// Also used in the browser, so it imports nothing. Whatever the repository does not say is null.

export interface Report {
  repos: { name: string; range: string; tip: string | null }[];
  /** In words, such as "path src/payments". */
  filters: string[];
  generated: string;
  /** Newest first. */
  commits: ReportedCommit[];
  warnings: string[];
}

export interface ReportedCommit {
  repo: string;
  commit: string;
  /** The author date, in UTC. */
  date: string;
  subject: string;
  /** The author, in whose session the request was made. */
  person: string;
  email: string;
  what: string | null;
  why: string | null;
  reviewers: string[];
  merge: { commit: string; date: string; by: string } | null;
  /** A pull or merge request that the merge or a squash names, such as "#12". */
  request: string | null;
  changes: ReportedChange[];
}

/** One entry, or a changed file that has none. */
export interface ReportedChange {
  path: string;
  /** `human` only where a person stated the reason. */
  origin: "agent" | "human" | "unknown";
  /** An entry's, or `trailer` where only the commit's trailers speak. */
  evidence: string | null;
  agent: string | null;
  model: string | null;
  mode: string | null;
  session: string | null;
  entry: string | null;
  forgotten: boolean;
  title: string | null;
  prompt: string | null;
  context: string | null;
  reasoning: string | null;
  verification: string | null;
  /** The names of the plan and the investigation that the entry is linked to. */
  plan: string | null;
  investigation: string | null;
  /** What they say about this file: decisions, root cause and fix, one to a line. */
  decisions: string | null;
  /** The first and last of each run of lines, as the file stands in this commit. */
  lines: [number, number][];
}

export type Row = Omit<ReportedCommit, "changes"> & ReportedChange;

export function rowsOf(commits: readonly ReportedCommit[]): Row[] {
  return commits.flatMap(({ changes, ...commit }) => changes.map((change) => ({ ...commit, ...change })));
}
