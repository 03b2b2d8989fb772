import {
  type CommitFacts,
  commitArguments,
  commitFacts,
  isPartialCommit,
  withRealIndex,
} from "../../git/commit-state.ts";
import type { Repo } from "../../git/repo.ts";
import { setIndex } from "../../git/staging.ts";
import { formatTrailers, parseTrailers } from "../../record/trailers.ts";
import { messageOf } from "../../support/errors.ts";
import { committedIds, completeWrites, isUntouched, storeWrites, withdrawWrites } from "../apply.ts";
import { addToJournal } from "../journal.ts";
import { type CapturePlan, planCapture } from "../plan.ts";
import { parseGitDate } from "../request.ts";
import { type CommitFlags, parseCommitFlags } from "./arguments.ts";
import { PendingCommit } from "./pending.ts";

/** Records why for the commit that git process `pid` is making, and gives the warnings to show. */
export async function preCommit(repo: Repo, pid: number): Promise<string[]> {
  const authorTime = parseGitDate(repo.env.GIT_AUTHOR_DATE) ?? 0;
  const pending = new PendingCommit(repo, pid);
  try {
    await settleFinished(repo, pid);
    if (isSkipped(repo.env)) {
      addToJournal(repo, { authorTime, recorded: false, summary: "GIT_WHY_SKIP was set" });
      pending.remove();
      return [];
    }
    const flags = await commitFlags(repo, pid, authorTime);
    const plan = await planCapture(repo, { amend: flags.amend, subject: flags.subject });
    if (plan.writes.length > 0 && (flags.sign || plan.message?.signed)) pending.write("signed", "");
    await stage(repo, pending, plan);
    leaveTrailers(pending, plan, flags);
    const { head, amend } = plan.change;
    const summary = [plan.summary, ...plan.warnings].join("; ");
    const parent = (amend ? head?.parents[0] : head?.id) ?? "";
    addToJournal(repo, { authorTime, parent, recorded: plan.entries.length > 0, summary });
    await repo.relay?.finish();
    if (plan.writes.length === 0 && !plan.trailers.Agent) pending.remove();
    return plan.warnings;
  } catch (error) {
    addToJournal(repo, { authorTime, recorded: false, summary: messageOf(error) });
    await repo.relay?.finish();
    pending.remove();
    throw error;
  }
}

export function unstage(repo: Repo, pid: number): Promise<void> {
  return withdrawWrites(repo, new PendingCommit(repo, pid).writes);
}

export function postCommit(repo: Repo, pid: number): Promise<void> {
  return settleFinished(withRealIndex(repo), pid);
}

export function isSkipped(env: NodeJS.ProcessEnv): boolean {
  return !/^(|0|false|no|off)$/i.test(env.GIT_WHY_SKIP ?? "");
}

/** Completes or undoes this commit's records, and those of any that was aborted or killed halfway. */
async function settleFinished(repo: Repo, pid: number): Promise<void> {
  for (const pending of PendingCommit.all(repo)) {
    if (pending.pid !== pid && pending.running) continue;
    // The real index is locked during `commit PATH`, so that is left to post-commit.
    if (pending.pid !== pid && isPartialCommit(repo)) continue;
    const { writes } = pending;
    const inHead = await committedIds(repo, writes);
    const landed = writes.some(({ newId, oldId }, at) => inHead[at] === newId && (newId || oldId));
    if (landed) await completeWrites(repo, writes);
    else if (pending.staged) await withdrawWrites(repo, writes);
    pending.remove();
  }
}

/** Without the command line, an amend shows only in that git hands its hooks the old commit's author date. */
async function commitFlags(repo: Repo, pid: number, authorTime: number): Promise<CommitFlags> {
  const args = commitArguments(pid);
  if (args.includes("commit")) return parseCommitFlags(args);
  const head: CommitFacts | undefined = await commitFacts(repo, "HEAD");
  const datedByHand = repo.env.GIT_COMMITTER_DATE !== undefined;
  return { amend: head?.authorTime === authorTime && authorTime < Date.now() - 2000 && !datedByHand };
}

/** Puts the records in the index only. The work tree gets them once the commit exists. */
async function stage(repo: Repo, pending: PendingCommit, { writes, change }: CapturePlan): Promise<void> {
  if (writes.length === 0) return;
  const stored = await storeWrites(repo, writes);
  const alreadyStaged = new Set(change.records.sinceHead.flatMap(({ path, oldPath }) => [path, oldPath]));
  const plain = writes.every((write) => write.content && !alreadyStaged.has(write.path) && isUntouched(repo, write));
  if (!plain) pending.write("careful", "");
  pending.write("writes", JSON.stringify(stored));
  pending.write("paths", stored.map(({ path }) => `${path}\0`).join(""));
  await pending.takeTurnToStage();
  await setIndex(
    repo,
    stored.map(({ path, newId }) => ({ path, id: newId })),
  );
}

function leaveTrailers(pending: PendingCommit, { trailers, change, message }: CapturePlan, flags: CommitFlags): void {
  const text = formatTrailers(trailers);
  if (text === "" || !message) return;
  const oldMode = change.amend ? parseTrailers(change.head?.trailers ?? "").Mode : undefined;
  const outdated = oldMode && oldMode !== trailers.Mode ? `Mode: ${oldMode}` : "";
  pending.write("style", [message.comment, flags.cleanup ?? message.cleanup, outdated, ""].join("\n"));
  pending.write(
    "trailers",
    message.utf8
      ? text
      : text
          .normalize("NFKD")
          .replace(/\p{M}/gu, "")
          .replace(/[^\n -~]/gu, "?"),
  );
}
