import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Repo } from "../../git/repo.ts";
import { withField } from "../../record/plan/front-matter.ts";
import { keyOf, outlineOf } from "../../record/plan/outline.ts";
import { planFile } from "../../record/plan/places.ts";
import { parsePlan } from "../../record/plan/plan.ts";
import { readPlanText } from "../../record/plan/store.ts";
import { UserError } from "../../support/errors.ts";
import { placeInside, replaceFile, statIfPresent } from "../../support/files.ts";
import { decodeText } from "../../support/text.ts";
import { linkedWork } from "../commits.ts";
import { parseContext } from "./context.ts";
import { isSame, OWN_COPY, originalsFolder, ROOTS, readFolder, sealed, untouched } from "./folder.ts";
import { whySpecFromPlan } from "./from-plan.ts";
import { CONTEXT_FILE, DOCUMENTS } from "./headings.ts";
import { type Files, planFromWhySpec } from "./to-plan.ts";

const NO_WORK = { commits: [], files: [], tests: [] };

/** Writes `changes/NAME/` in WhySpec's folder, which is `root` if that absolute path is given. */
export async function exportWhySpec(
  repo: Repo,
  name: string,
  root: string | undefined,
): Promise<{ name: string; folder: string; files: string[] }> {
  const text = (await readPlanText(repo, name)) ?? "";
  const originals = readFolder(placeInside(repo.root, originalsFolder(name)));
  const { files, isAsImported } = await filesOf(repo, name, text, originals);
  const usual = ROOTS.find((it) => statIfPresent(join(repo.root, it, "changes"))) ?? ROOTS[0];
  const [top, below] = root ? [root, `changes/${name}`] : [repo.root, `${usual}/changes/${name}`];
  const folder = placeInside(top, below);
  const present = readFolder(folder);
  const ours = untouched(present);
  if (!isAsImported) files.set(OWN_COPY, sealed(text, files));
  const edited = [...files.keys()].find((path) => {
    const bytes = present.get(path);
    return bytes && !ours.has(path) && !isSame(bytes, files.get(path)) && !isSame(bytes, originals.get(path));
  });
  if (edited)
    throw new UserError(`${join(folder, edited)} has changes of its own`, {
      hint: "move it away, or export to another folder with -o",
    });
  const places = [...files].map(([path, bytes]) => [placeInside(top, `${below}/${path}`), bytes] as const);
  for (const [place, bytes] of places) replaceFile(place, bytes);
  // WhySpec would show an earlier export's decisions beside these.
  for (const [path, bytes] of present) {
    const isOutdated = ours.has(path) && !files.has(path) && CONTEXT_FILE.test(path);
    if (isOutdated && parseContext(decodeText(bytes)).agent === "git-why") rmSync(join(folder, path));
  }
  return { name, folder, files: [...files.keys()].sort() };
}

/** A file that was imported goes back as it came, unless the plan has since changed in what that file tells. */
async function filesOf(
  repo: Repo,
  name: string,
  text: string,
  originals: Files,
): Promise<{ files: Files; isAsImported: boolean }> {
  const plan = parsePlan(name, text);
  const generated = whySpecFromPlan(name, text, await linkedWork(repo, plan));
  if (originals.size === 0) return { files: generated, isAsImported: false };
  const imported = withField(planFile(name), planFromWhySpec(name, originals), "status", plan.status);
  const baseline = whySpecFromPlan(name, imported, NO_WORK);
  const changed = [...generated].filter(([path, bytes]) => !isSame(bytes, baseline.get(path)));
  // A section that we would put in another file is lost unless that one is written too.
  const isMoving = changed.some(([path, bytes]) => dropsSection(originals.get(path), bytes));
  const documents = isMoving ? [...generated].filter(([path]) => Object.hasOwn(DOCUMENTS, path)) : [];
  return {
    files: new Map([...originals, ...documents, ...changed]),
    isAsImported: imported === text && changed.length === 0,
  };
}

function dropsSection(before: Buffer | undefined, after: Buffer): boolean {
  const headings = (bytes: Buffer): string[] => outlineOf(decodeText(bytes)).sections.map(({ title }) => keyOf(title));
  const kept = headings(after);
  return before !== undefined && headings(before).some((heading) => !kept.includes(heading));
}
