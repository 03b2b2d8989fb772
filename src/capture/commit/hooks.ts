import {
  type CommitFacts,
  commitArguments,
  commitFacts,
  isPartialCommit,
  withRealIndex,
} from "../../git/commit-state.ts";
import type { Repo } from "../../git/repo.ts";
import { formatTrailers, parseTrailers } from "../../record/trailers.ts";
import { messageOf } from "../../support/errors.ts";
import { ahead, letOthersRun } from "../../support/later.ts";
import { isSwitchedOn } from "../../support/text.ts";
import { parseGitDate } from "../../support/time.ts";
import { withdrawWrites } from "../apply.ts";
import { howSeen, markSeen } from "../backfill/seen.ts";
import { addToJournal, journalNoteFor } from "../journal.ts";
import { type CapturePlan, planCapture } from "../plan.ts";
import { type CommitFlags, parseCommitFlags } from "./arguments.ts";
import { PendingCommit } from "./pending.ts";
import { settle, stage } from "./stage.ts";

/** Records why for the commit that git process `pid` is making, and gives the warnings to show. */
export async function preCommit(repo: Repo, pid: number, mayBeRejected: boolean): Promise<string[]> {
  const authorTime = parseGitDate(repo.env.GIT_AUTHOR_DATE) ?? 0;
  const pending = new PendingCommit(repo, pid);
  try {
    await settleFinished(repo, pid);
    if (isSwitchedOn(repo.env.GIT_WHY_SKIP)) {
      addToJournal(repo, { authorTime, recorded: false, summary: "GIT_WHY_SKIP was set" });
      return [];
    }
    const flags = await commitFlags(repo, pid);
    const plan = await planCapture(repo, { amend: flags.amend, subject: flags.subject, mayUseModel: true });
    // An empty message and a failed signature stop a commit too.
    const unopposed = repo.relay?.unopposed === true && !mayBeRejected;
    const certain = unopposed && /^[\w[]/.test(flags.subject ?? "") && !flags.sign && !plan.message?.signed;
    // The trailers are worded while git adds the records.
    const staging = ahead(stage(repo, pending, plan, certain));
    await letOthersRun()
      .then(() => leaveTrailers(pending, plan, flags))
      .finally(() => staging);
    const { head, amend } = plan.change;
    const summary = [plan.summary, ...plan.warnings].join("; ");
    const parent = (amend ? head?.parents[0] : head?.id) ?? "";
    addToJournal(repo, { authorTime, parent, recorded: plan.entries.length > 0, summary });
    const missed =
      mayHaveMissedHead(repo, plan) && (await (await import("../backfill/missed.ts")).missedCommitsNote(repo, 1000));
    markSeen(repo, parent, authorTime);
    return missed ? [...plan.warnings, missed] : plan.warnings;
  } catch (error) {
    addToJournal(repo, { authorTime, recorded: false, summary: messageOf(error) });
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

export async function isAmend(repo: Repo, pid: number): Promise<boolean> {
  return (await commitFlags(repo, pid)).amend;
}

/** Completes or undoes this commit's records, and those of any that was aborted or killed halfway. */
async function settleFinished(repo: Repo, pid: number): Promise<void> {
  for (const pending of PendingCommit.all(repo)) {
    if (pending.pid !== pid && pending.running) continue;
    // The real index is locked during `commit PATH`, so that is left to post-commit.
    if (pending.pid !== pid && isPartialCommit(repo)) continue;
    await settle(repo, pending);
    pending.remove();
  }
}

/** The user's last commit has no record, and either no hook saw it or VS Code had not saved its chat yet. */
function mayHaveMissedHead(repo: Repo, { change: { head, amend }, sessions }: CapturePlan): boolean {
  if (!head || amend || head.parents.length > 1 || head.authorEmail !== repo.env.GIT_AUTHOR_EMAIL) return false;
  if (sessions.length === 0 || parseTrailers(head.trailers).Agent) return false;
  const seen = howSeen(repo, head);
  if (seen === "looked at") return false;
  const note = journalNoteFor(repo, head);
  if (!note && !seen) return true;
  return !note?.recorded && sessions.some(({ tool, modified }) => tool === "copilot" && modified > head.commitTime);
}

/** Without the command line, an amend shows only in that git hands its hooks the old commit's author date. */
async function commitFlags(repo: Repo, pid: number): Promise<CommitFlags> {
  const args = commitArguments(pid);
  if (args.includes("commit")) return parseCommitFlags(args);
  const head: CommitFacts | undefined = await commitFacts(repo, "HEAD");
  const authorTime = parseGitDate(repo.env.GIT_AUTHOR_DATE) ?? 0;
  const datedByHand = repo.env.GIT_COMMITTER_DATE !== undefined;
  return { amend: head?.authorTime === authorTime && authorTime < Date.now() - 2000 && !datedByHand };
}

function leaveTrailers(
  pending: PendingCommit,
  { trailers, outdated = {}, message }: CapturePlan,
  flags: CommitFlags,
): void {
  const dropped = formatTrailers(outdated);
  // The hooks pass over an empty file.
  const text = formatTrailers(trailers) || (dropped && "\n");
  if (text === "" || !message) return;
  pending.write("style", [message.comment, flags.cleanup ?? message.cleanup, dropped].join("\n"));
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
