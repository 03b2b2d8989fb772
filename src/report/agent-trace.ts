// Trace records of Agent Trace 0.1.0, https://agent-trace.dev.
import { createHash } from "node:crypto";
import { version } from "../../package.json";
import { groupBy } from "../support/collections.ts";
import type { ReportedChange, ReportedCommit } from "./model.ts";

const CONTRIBUTORS = { agent: "ai", human: "human", unknown: "unknown" } as const;
const LONGEST_MODEL_ID = 250;
/** The format names a model by its maker too, which sessions do not. */
const MAKERS: [RegExp, string][] = [
  [/^claude-/, "anthropic"],
  [/^(?:gpt-|o\d|codex-)/, "openai"],
  [/^gemini-/, "google"],
];

/** One record for a commit. What the format has no field for is under `metadata["git-why"]`. */
export function traceRecord({ changes, ...commit }: ReportedCommit): object {
  return {
    version: "0.1.0",
    id: uuidOf(commit.commit),
    timestamp: commit.date,
    vcs: { type: "git", revision: commit.commit },
    tool: { name: "git-why", version },
    files: [...groupBy(changes, ({ path }) => path)].map(([path, own]) => ({
      path,
      conversations: own.map(conversation),
    })),
    metadata: { "git-why": { ...commit, changes: changes.map(({ lines: _, ...change }) => change) } },
  };
}

function conversation({ origin, model, lines }: ReportedChange): object {
  const maker = MAKERS.find(([names]) => names.test(model ?? ""))?.[1];
  const id = model && (maker ? `${maker}/${model}` : model).slice(0, LONGEST_MODEL_ID);
  return {
    contributor: { type: CONTRIBUTORS[origin], ...(id && { model_id: id }) },
    ranges: lines.filter(([first]) => first > 0).map(([first, last]) => ({ start_line: first, end_line: last })),
  };
}

/** The same for a commit in every export, so that loading twice adds nothing. Version 8 is for such ids. */
function uuidOf(commit: string): string {
  const hex = createHash("sha256").update(`git-why ${commit}`).digest("hex");
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-8${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}
