import { handWritten } from "../../capture/exclusions.ts";
import { workInHand } from "../../explain/work-in-hand.ts";
import { isCutOff, shallowBoundary } from "../../git/ancestry.ts";
import { type ChangedFile, rangeChanges } from "../../git/diff.ts";
import { baseOf, type Range, resolveRange } from "../../git/range.ts";
import type { Repo } from "../../git/repo.ts";
import type { History } from "../../history/history.ts";
import { withHistory } from "../../history/open.ts";
import type { Watcher } from "../../history/update.ts";
import { UserError } from "../../support/errors.ts";
import { ownAddress, People } from "../people.ts";
import { type Companion, companionsOf } from "../related.ts";
import { type Owner, ownersOf, type Risk, riskOf, tally } from "../risk.ts";
import { type OwnReasons, ownReasons } from "./own.ts";
import { reasonsUndone, type Undone } from "./undone.ts";

export interface Review {
  range: Range;
  /** Without records and generated files. */
  files: { path: string; status: ChangedFile["status"] }[];
  undone: Undone[];
  own: OwnReasons;
  /** All that follows is as of the base, so the change does not count for itself. */
  risky: Risk[];
  /** Files that usually change `with` one of these, and do not here. */
  missing: (Companion & { with: string })[];
  /** Who has changed these files most and is still here, apart from the change's authors. */
  experts: Owner[];
  warnings: string[];
}

const MOST_BLAMED = 200;
const USUAL_COMPANION = { together: 3, confidence: 0.5 };
const MOST_EXPERTS = 3;
const SHALLOW_WARNING =
  "this clone is shallow, so older reasons are missing and owners may be wrong; run 'git fetch --unshallow'";

export async function review(repo: Repo, typed: string | undefined, watcher: Watcher = {}): Promise<Review> {
  const range = typed === undefined ? await workInHand(repo) : await resolveRange(repo, typed);
  if ("lacking" in range)
    throw new UserError(range.lacking, { hint: "stage a change with 'git add', or give a range such as HEAD~3..HEAD" });
  const { files, diffs } = await rangeChanges(repo, await baseOf(repo, range), range.tip ?? undefined, (all) => {
    const kept = handWritten(
      repo,
      all.map(({ path }) => path),
    );
    return all.filter(({ path, regular }) => regular && kept.has(path));
  });
  const own = await ownReasons(repo, range, diffs);
  const older = files.filter(({ status }) => status !== "added");
  const losing = older.filter(({ path }) => diffs.get(path)?.hunks.some(({ removed }) => removed.length > 0));
  const warnings =
    losing.length > MOST_BLAMED
      ? [`only the first ${MOST_BLAMED} of ${losing.length} files were searched for reasons`]
      : [];
  const common = { range, files: files.map(({ path, status }) => ({ path, status })), own, warnings };
  if (!range.base || older.length === 0) return { ...common, undone: [], risky: [], missing: [], experts: [] };
  const authors = range.tip ? [...new Set(own.commits.map(({ email }) => email))] : [(await ownAddress(repo)) ?? ""];
  return withHistory(repo, { ...watcher, at: range.base }, async (base) => {
    const people = await People.of(base);
    const { each, whole } = tally(base, people, new Set(older.map(({ path, oldPath }) => oldPath ?? path)));
    const risks = each.map((it) => riskOf(it, people)).sort((a, b) => b.score - a.score);
    const undone: Undone[] = [];
    // An entry is matched by its lines. A cut-off commit is blamed for all that is older, whatever its message says.
    for (const it of await reasonsUndone(base, losing.slice(0, MOST_BLAMED), diffs))
      if (it.entry || !(await isCutOff(repo, it.commit))) undone.push(it);
    return {
      ...common,
      warnings: shallowBoundary(repo) ? [...warnings, SHALLOW_WARNING] : warnings,
      undone,
      risky: risks.filter(({ level, ghost }) => level === "high" || ghost),
      missing: await missingCompanions(base, files),
      experts: ownersOf(
        whole,
        people,
        MOST_EXPERTS,
        (person) => !people.hasLeft(person) && !authors.some((it) => person.addresses.includes(it.toLowerCase())),
      ),
    };
  });
}

async function missingCompanions(base: History, files: readonly ChangedFile[]): Promise<Review["missing"]> {
  const changed = new Set(files.flatMap(({ path, oldPath = path }) => [path, oldPath]));
  const edited = files.flatMap(({ path, oldPath = path, status }) =>
    status === "added" ? [] : [[oldPath, path] as const],
  );
  const all = (await companionsOf(base, new Map(edited), 50)).flatMap(({ path, files: own }) =>
    own.map((it) => ({ ...it, with: path })),
  );
  const usual = all
    .filter(
      ({ path, together, confidence }) =>
        !changed.has(path) && together >= USUAL_COMPANION.together && confidence >= USUAL_COMPANION.confidence,
    )
    .sort((a, b) => b.confidence - a.confidence);
  return usual.filter(({ path }, at) => usual.findIndex((it) => it.path === path) === at);
}
