// Entries are never edited: each one that the base had, or that the range added, must stand at the tip as it was.
import type { AuditedCommit } from "../../explain/audited.ts";
import { emptyTree } from "../../git/commit-state.ts";
import { type ChangedFile, changedBetween, pathsOf } from "../../git/diff.ts";
import { listTree } from "../../git/objects.ts";
import type { Repo } from "../../git/repo.ts";
import { FORGOTTEN_DIR, forgottenFile } from "../../record/paths.ts";
import { groupBy, inBatches } from "../../support/collections.ts";
import { type Problem, problem } from "./problem.ts";
import { revertedBy } from "./reverts.ts";
import { isRecordChange, readSides, type Side, type Version } from "./versions.ts";

/** An entry that is gone for a reason that the history declares. */
export interface Removal {
  id: string;
  /** Null when the entry itself was never in the range. */
  path: string | null;
  how: "forget" | "revert";
  commit: string | null;
}

/** The base against the tip. */
export interface NetChange {
  tip: string;
  files: ChangedFile[];
  before: Side;
  after: Side;
}

interface Life {
  /** As the base had it, or as commits added it. Two branches can each add it. */
  originals: Version[];
  /** The last commit that took an original away. */
  endedBy?: AuditedCommit;
  /** As that commit found it, perhaps under a new name. */
  last?: Version;
}

const COMMITS_AT_ONCE = 500;

export async function entryHistory(
  repo: Repo,
  commits: readonly AuditedCommit[],
  net: NetChange,
): Promise<{ problems: Problem[]; removed: Removal[] }> {
  const lives = await livesOf(repo, commits, net.before);
  const standing = groupBy(net.after.versions, ({ id }) => id);
  const markers = new Set((await listTree(repo, net.tip, [FORGOTTEN_DIR])).map(({ path }) => path));
  const changes = [...net.files, ...commits.flatMap(({ files }) => files)];
  const left = new Set(changes.flatMap(({ status, path, oldPath }) => oldPath ?? (status === "deleted" ? path : [])));
  const problems: Problem[] = [];
  const removed = declaredForgettings(commits, net, lives);
  const reverts = new Map<AuditedCommit, Set<string>>();
  // `git revert` takes an entry out along with its lines. Saying so in the message is not enough.
  const isReverted = async ({ id, source }: Version, by: AuditedCommit): Promise<boolean> => {
    if (!reverts.has(by)) reverts.set(by, await revertedBy(repo, by, commits));
    return pathsOf(by.files).includes(source) && reverts.get(by)?.has(id) === true;
  };
  const known = new Set([...net.before.versions, ...net.after.versions].map(({ id }) => id));
  const unplaced = [...lives.keys()].filter((id) => !known.has(id) && !markers.has(forgottenFile(id)));
  const landed = await standingAt(repo, net.tip, unplaced);
  for (const [id, { originals, endedBy, last }] of lives) {
    const [original] = originals;
    if (!original || markers.has(forgottenFile(id)) || landed.has(id)) continue;
    const copies = standing.get(id) ?? [];
    const commit = endedBy?.commit;
    const restore = `Put it back as ${commit ? `${commit.slice(0, 12)}^` : "the base"} has it.`;
    const altered = copies.find((copy) => !originals.some(({ print }) => print === copy.print));
    const strayed =
      copies.length > 0 && !left.has(original.source) && copies.every(({ source }) => source !== original.source);
    if (altered || strayed) {
      const { file: path, line } = altered ?? copies[0] ?? original;
      const message = altered
        ? `entry ${id} was altered`
        : `entry ${id} was moved from ${original.source}, which was not renamed`;
      problems.push(
        problem("history", message, `${restore} Add a correction with 'git why capture -m'.`, { commit, path, line }),
      );
    } else if (copies.length === 0 && endedBy && (await isReverted(last ?? original, endedBy))) {
      removed.push({ id, path: original.source, how: "revert", commit: endedBy.commit });
    } else if (copies.length === 0) {
      const fix = `${restore} To remove it on purpose, then run 'git why forget ${id}'.`;
      problems.push(problem("history", `entry ${id} was dropped`, fix, { commit, path: original.file }));
    }
  }
  return { problems, removed };
}

/** After a squash or a pick, the base has entries of the range already, in files that the net change leaves out. */
async function standingAt(repo: Repo, tip: string, ids: readonly string[]): Promise<Set<string>> {
  if (ids.length === 0) return new Set();
  const [all] = await readSides(repo, [await changedBetween(repo, await emptyTree(repo), tip)]);
  const standing = new Set(all?.after.versions.map(({ id }) => id));
  return new Set(ids.filter((id) => standing.has(id)));
}

async function livesOf(repo: Repo, commits: readonly AuditedCommit[], base: Side): Promise<Map<string, Life>> {
  const lives = new Map(
    [...groupBy(base.versions, ({ id }) => id)].map(([id, originals]): [string, Life] => [id, { originals }]),
  );
  const oldestFirst = commits.filter(({ files }) => files.some(isRecordChange)).reverse();
  // `base` holds only the files that differ at the tip. An entry of any other that is dropped and put back is not new.
  const seenBefore = new Set(lives.keys());
  for (const batch of inBatches(oldestFirst, COMMITS_AT_ONCE)) {
    const sides = await readSides(
      repo,
      batch.map(({ files }) => files),
    );
    for (const [at, { before, after }] of sides.entries()) {
      const [had, has] = [
        new Set(before.versions.map(({ id }) => id)),
        new Set(after.versions.map(({ print }) => print)),
      ];
      for (const version of before.versions) {
        const { id, print } = version;
        const life = lives.get(id);
        if (life && !has.has(print) && life.originals.some((it) => it.print === print)) {
          life.endedBy = batch[at];
          life.last = version;
        }
        seenBefore.add(id);
      }
      for (const version of after.versions.filter(({ id }) => !had.has(id))) {
        const life = lives.get(version.id) ?? { originals: [] };
        // Dropping an entry and adding it again is no way to alter it.
        if (life.endedBy || (life.originals.length === 0 && seenBefore.has(version.id))) continue;
        life.originals.push(version);
        lives.set(version.id, life);
      }
    }
  }
  return lives;
}

function declaredForgettings(commits: readonly AuditedCommit[], net: NetChange, lives: Map<string, Life>): Removal[] {
  const markers = net.files.filter(({ path, status }) => path.startsWith(`${FORGOTTEN_DIR}/`) && status !== "deleted");
  return markers.map(({ path: marker }) => {
    const id = marker.slice(FORGOTTEN_DIR.length + 1);
    const commit = commits.findLast(({ files }) => files.some(({ path }) => path === marker))?.commit ?? null;
    return { id, path: lives.get(id)?.originals[0]?.source ?? null, how: "forget", commit };
  });
}
