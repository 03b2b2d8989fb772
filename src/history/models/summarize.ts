import { isPartialClone } from "../../git/ancestry.ts";
import { type ChangingCommit, type FileChange, LONGEST_LINE, streamCommits } from "../../git/commit-stream.ts";
import { BadReply, type Material, type Model } from "../../llm/model.ts";
import { costOf, likelyTokens } from "../../llm/spend.ts";
import { UserError } from "../../support/errors.ts";
import { oneLine } from "../../support/text.ts";
import { isVague, modulesOf, writtenFiles } from "../categories.ts";
import { allClusters } from "../clusters.ts";
import { bodyOf } from "../drafts.ts";
import type { History } from "../history.ts";
import type { Category } from "../store/layout.ts";
import type { Watcher } from "../update.ts";
import { Failures } from "./failures.ts";
import { type Estimate, type JobReport, runTasks } from "./run.ts";
import { type Sendable, sendableIn, withoutKeyLines } from "./sendable.ts";
import { keepSummary, LONGEST_SUMMARY } from "./summaries.ts";

const TASK = `Say in one plain sentence what this change to a code repository does, and what it is for if the change shows that. Name the things it is about. Do not guess at a motive. Reply with the sentence alone.`;
const WORTH_IT: readonly Category[] = ["normal", "micro", "mega", "initial"];
const MOST_FILES = 20;
const DIFF_LENGTH = 6000;
const LIKELY_REPLY_TOKENS = 40;
const CALLS_AT_ONCE = 4;

/** Commits that get one summary together, or one commit whose `parts` get one each. It is kept on the last. */
export interface Unit {
  commits: number[];
  parts?: string[];
}

interface Task {
  commit: string;
  part?: string;
  material: Material;
}

/** What has no summary yet although its own text explains nothing, newest first. */
export function unexplained(history: History): Unit[] {
  const runs = new Map(
    [...allClusters(history).values()].flatMap((run) => run.map((member) => [member, run] as const)),
  );
  const docsOf = history.docsByCommit();
  const units: Unit[] = [];
  for (let commit = history.count - 1; commit >= 0; commit--) {
    const commits = runs.get(commit) ?? [commit];
    if (!history.live[commit] || commits.at(-1) !== commit || !WORTH_IT.includes(history.categoryOf(commit))) continue;
    const docs = docsOf.get(commit)?.() ?? [];
    const { title, text } = history.messageOf(commit);
    const done = docs.filter(({ kind }) => kind === "summary").map(({ path }) => path);
    const parts = docs.flatMap(({ kind, path = "" }) => (kind === "part" ? path : []));
    if (docs.some(({ kind }) => kind === "entry")) continue;
    // One line cannot speak for several modules.
    if (parts.length > 0 && isVague(text)) units.push({ commits, parts: parts.filter((part) => !done.includes(part)) });
    else if (parts.length === 0 && done.length === 0 && isVague(`${title} ${text}`)) units.push({ commits });
  }
  return units.filter(({ parts }) => parts?.length !== 0);
}

export async function estimateSummaries(history: History, model: Model): Promise<Estimate> {
  let [texts, input] = [0, 0];
  for await (const { material } of tasksOf(history, unexplained(history))) {
    const { instructions, data } = model.prompt(TASK, material);
    [texts, input] = [texts + 1, input + likelyTokens(instructions + data)];
  }
  const output = texts * LIKELY_REPLY_TOKENS;
  return {
    texts,
    inputTokens: input,
    outputTokens: output,
    dollars: costOf(model.settings, "chat", { input, output }),
  };
}

export async function summarizeHistory(history: History, model: Model, { onProgress }: Watcher): Promise<JobReport> {
  const failures = new Failures(history.repo);
  const units = failures.inTurn(unexplained(history), ({ commits }) => history.hashOf(commits.at(-1) ?? 0));
  const most = units.reduce((sum, { parts }) => sum + (parts?.length ?? 1), 0);
  const how = { wanted: most, atOnce: CALLS_AT_ONCE, sizeOf: (): number => 1, onProgress };
  const report = await runTasks(tasksOf(history, units), how, async ({ commit, part, material }) => {
    const text = await failures.noting([commit], model.chat(TASK, material).then(firstSentence));
    keepSummary(history.repo, { commit, part, model: model.settings.chatModel ?? "", text });
  });
  // Only now is it known how many had nothing that may be sent.
  return report.stopped ? report : { ...report, wanted: report.done + report.failed };
}

async function* tasksOf(history: History, units: readonly Unit[]): AsyncGenerator<Task> {
  if (isPartialClone(history.repo))
    throw new UserError("a partial clone lacks the diffs that summaries are written from", {
      hint: "use a full clone",
    });
  const sendable = await sendableIn(history);
  const hashes = units.flatMap(({ commits }) => commits.map((commit) => history.hashOf(commit)));
  let [at, read] = [0, [] as ChangingCommit[]];
  for await (const commit of streamCommits(history.repo, hashes)) {
    const { commits = [], parts } = units[at] ?? {};
    if (read.push(commit) < commits.length) continue;
    const groups: [string | undefined, FileChange[]][] = parts
      ? [...modulesOf(writtenFiles(commit))].filter(([part]) => parts.includes(part))
      : [[undefined, read.flatMap(writtenFiles)]];
    const messages = read.filter((it) => it.files.some(({ path }) => sendable.path(path))).map(messageOf);
    for (const [part, all] of groups) {
      const files = filesOf(all, sendable);
      if (files.length > 0) yield { commit: commit.hash, part, material: { message: messages.join("\n"), files } };
    }
    [at, read] = [at + 1, []];
  }
}

function messageOf(commit: ChangingCommit): string {
  return `${commit.message.split("\n", 1)[0]}\n${bodyOf(commit)}`.trim();
}

function filesOf(all: readonly FileChange[], sendable: Sendable): Material[] {
  const allowed = all.filter(({ path, oldPath }) => sendable.path(path) && sendable.path(oldPath ?? path));
  const files = allowed.sort((a, b) => b.added + b.removed - a.added - a.removed).slice(0, MOST_FILES);
  const wholeLines = (lines: string[]): string | undefined => {
    let room = DIFF_LENGTH / files.length / 2;
    // A line that was cut might end in half a secret, which no rule would know.
    const kept = withoutKeyLines(lines.filter((line) => line.length < LONGEST_LINE - 1));
    const fitting = kept.findIndex((line) => {
      room -= line.length + 1;
      return room < 0;
    });
    return kept.slice(0, fitting < 0 ? undefined : Math.max(fitting, 1)).join("\n") || undefined;
  };
  return files.map(({ path, oldPath, hunks }) => ({
    path,
    renamedFrom: oldPath,
    removed: wholeLines(hunks.flatMap(({ removed }) => removed)),
    added: wholeLines(hunks.flatMap(({ added }) => added)),
  }));
}

function firstSentence(reply: string): string {
  const sentence = /^.*?[.!?](?= [A-Z]|$)|^.*/.exec(oneLine(reply).replace(/^["“]|["”]$/g, ""))?.[0] ?? "";
  if (sentence.length > LONGEST_SUMMARY || !/\p{L}/u.test(sentence) || /^(?:```|[{[])/.test(sentence))
    throw new BadReply("the model's reply is not one sentence");
  return sentence;
}
