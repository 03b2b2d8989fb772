// Which plan is active is kept in this clone's git config, under the branch. So it follows a renamed branch,
// goes with a deleted one, and a teammate's open plan never claims your commits.
import { USER_KEYS } from "../../config/settings.ts";
import { currentBranch } from "../../git/branch.ts";
import { readConfig, setInOwnConfig } from "../../git/config.ts";
import type { ChangedFile } from "../../git/diff.ts";
import { readObjects } from "../../git/objects.ts";
import type { Repo } from "../../git/repo.ts";
import { readPolicyFile } from "../../git/sparse.ts";
import { decodeText } from "../../support/text.ts";
import { isPlanName, KIND_NOUNS, PLAN_KINDS, type PlanKind, planFile } from "./places.ts";

export type PlanNames = Partial<Record<PlanKind, string>>;

interface Activation {
  branch: string;
  kind: PlanKind;
  name: string;
}

/** Gives the branch, or nothing on a detached HEAD. */
export async function activate(repo: Repo, kind: PlanKind, name: string): Promise<string | undefined> {
  const branch = await currentBranch(repo);
  if (branch) await setInOwnConfig(repo, `branch.${branch}.why${kind}`, name);
  return branch;
}

/** Those last chosen on this branch, which may have been closed since. */
export async function chosenPlans(repo: Repo): Promise<PlanNames> {
  const { here } = await activations(repo);
  return Object.fromEntries(here.map(({ kind, name }) => [kind, name]));
}

/**
 * The plans that a commit's entries are linked to. `staged` are its changes under `.why/`: the commit that closes
 * a plan still belongs to it, and so does the one that first adds it, even on a branch made since.
 */
export async function plansToLink(
  repo: Repo,
  staged: readonly ChangedFile[],
): Promise<{ names: PlanNames; notes: string[] }> {
  const { here, elsewhere } = await activations(repo);
  const changeOf = ({ name }: Activation): ChangedFile | undefined =>
    staged.find(({ path }) => path === planFile(name));
  const linked: Activation[] = [];
  for (const it of here) if (isOpen(repo, it.name) || (await closes(repo, changeOf(it)))) linked.push(it);
  const carried = elsewhere.filter(
    (it) => changeOf(it)?.status === "added" && !linked.some(({ kind }) => kind === it.kind),
  );
  return {
    names: Object.fromEntries([...carried, ...linked].map(({ kind, name }) => [kind, name])),
    notes: carried
      .filter(({ name }) => isOpen(repo, name))
      .map(
        ({ kind, name, branch }) =>
          `the ${KIND_NOUNS[kind]} '${name}' was started on ${branch}; to link later commits here too, run 'git why plan use ${name}'`,
      ),
  };
}

async function activations(repo: Repo): Promise<{ here: Activation[]; elsewhere: Activation[] }> {
  const all = [...(await readConfig(repo, USER_KEYS))].flatMap(([key, values]) => {
    const [, branch, ending] = /^branch\.(.+)\.why(\w+)$/.exec(key) ?? [];
    const [kind, name = ""] = [PLAN_KINDS.find((known) => known === ending), values.at(-1)];
    return branch && kind && isPlanName(name) ? [{ branch, kind, name }] : [];
  });
  const current = all.length > 0 ? await currentBranch(repo) : undefined;
  return {
    here: all.filter(({ branch }) => branch === current),
    elsewhere: all.filter(({ branch }) => branch !== current),
  };
}

/** For a plan that is closed now. A later edit of it, such as a mended typo, claims no commit. */
async function closes(repo: Repo, change: ChangedFile | undefined): Promise<boolean> {
  if (!change || change.status === "deleted") return false;
  return !change.oldId || saysOpen((await readObjects(repo, [change.oldId]))[0]?.content);
}

function isOpen(repo: Repo, name: string): boolean {
  try {
    return saysOpen(readPolicyFile(repo, planFile(name)));
  } catch {
    return false;
  }
}

/** By a look at the front matter, as a plan that is being edited must not cost the commit its records. */
function saysOpen(bytes: Buffer | undefined): boolean {
  if (!bytes) return false;
  const [, frontMatter = ""] = decodeText(bytes).split(/^---.*$/m);
  return !/(?:^|[{,] *)["']?status["']? *:\s*["']?(?:closed|unsolved)\b/im.test(frontMatter);
}
