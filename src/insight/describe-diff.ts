// Has a model say what a staged change does. It is loaded only when one is configured.
import { readDiffs, type StagedChange } from "../capture/staged.ts";
import type { ModelSettings } from "../config/models.ts";
import { pathsOf } from "../git/diff.ts";
import type { Repo } from "../git/repo.ts";
import { modelFor } from "../history/models/connect.ts";
import { sendablePaths, withoutKeyLines } from "../history/models/sendable.ts";
import { BadReply, labelledLine } from "../llm/model.ts";
import { UserError } from "../support/errors.ts";

const TASK = `Describe this change to a code repository for its commit message. Reply with exactly two lines. "What: " and the effect of the change in the imperative, in at most 60 characters. "Why: " and the problem that existed, in at most 75 characters, but only if the change itself shows it; otherwise "Why: unknown".`;
const MOST_FILES = 10;
const MOST_LINES = 80;

export async function describeDiff(
  repo: Repo,
  settings: ModelSettings,
  change: StagedChange,
): Promise<{ what: string; why?: string }> {
  const allowed = sendablePaths(repo, pathsOf(change.files));
  const files = change.files.filter((file) => pathsOf([file]).every((path) => allowed.has(path))).slice(0, MOST_FILES);
  if (files.length === 0) throw new UserError("every staged file is one that is not sent to a model");
  const diffs = await readDiffs(repo, change, files);
  const material = files.map(({ path, oldPath, status }) => {
    const { hunks = [], before = [], after = [] } = diffs.get(path) ?? {};
    const text = (places: number[], lines: string[]): string =>
      withoutKeyLines(places.slice(0, MOST_LINES).map((at) => lines[at] ?? "")).join("\n");
    const [removed, added] = [
      text(
        hunks.flatMap((it) => it.removed),
        before,
      ),
      text(
        hunks.flatMap((it) => it.added),
        after,
      ),
    ];
    return { path, renamedFrom: oldPath, status, removed, added };
  });
  const model = await modelFor(repo, settings, { patience: { retries: 1, timeoutMs: settings.timeoutMs } });
  const reply = await model.chat(TASK, { files: material });
  const [what, why] = [labelledLine(reply, "What"), labelledLine(reply, "Why")];
  if (!what) throw new BadReply("the model's reply has no What");
  return { what, why: /^unknown\W*$/i.test(why ?? "") ? undefined : why };
}
