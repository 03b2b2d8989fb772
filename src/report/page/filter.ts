import type { ReportedChange, ReportedCommit } from "../model.ts";
import { kindOfChange } from "../summary.ts";

export interface Choice {
  query: string;
  /** A kind, `agents` for both of theirs, or empty for all. */
  kind: string;
  review: string;
}

const texts = new WeakMap<object, string>();

/** The changes that hold every word, in their own text or their commit's. */
export function narrowed(commits: readonly ReportedCommit[], { query, kind, review }: Choice): ReportedCommit[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const isOfKind = (change: ReportedChange): boolean =>
    kind === "" || (kind === "agents" ? change.origin === "agent" : kindOfChange(change) === kind);
  return commits.flatMap((commit) => {
    if (review !== "" && commit.reviewers.length > 0 !== (review === "yes")) return [];
    const lacking = words.filter((word) => !textOf(commit).includes(word));
    const changes = commit.changes.filter((it) => isOfKind(it) && lacking.every((word) => textOf(it).includes(word)));
    return changes.length > 0 ? [{ ...commit, changes }] : [];
  });
}

function textOf(item: ReportedCommit | ReportedChange): string {
  if (!texts.has(item)) {
    const values = [...Object.values(item), ...("reviewers" in item ? item.reviewers : [])];
    texts.set(
      item,
      values
        .filter((value) => typeof value === "string")
        .join("\n")
        .toLowerCase(),
    );
  }
  return texts.get(item) ?? "";
}
