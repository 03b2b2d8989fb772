import { readdirSync } from "node:fs";
import type { Repo } from "../git/repo.ts";
import { ATTRIBUTES_FILE, PRETTIER_FILE } from "../record/paths.ts";
import { readIfPresent } from "../support/files.ts";

/** Git's built-in driver, so that it works in a clone that has never heard of git-why. */
export const ATTRIBUTES_TEXT = "# Keep the entries of both sides in a merge.\n*.md merge=union\n_plans/** !merge\n";
/** Prettier takes the nearest settings, so `prettier --check .` passes without a change to the team's own. */
const PRETTIER_TEXT = "# Leave the records as they are written.\nrequirePragma: true\n";

/** The files that tell other tools how to treat the records. */
export function companionFiles({ root }: Repo): [path: string, text: string][] {
  const usesPrettier =
    readIfPresent(`${root}/package.json`)?.includes("prettier") ||
    readdirSync(root).some((name) => /^\.?prettier/.test(name));
  return [
    [ATTRIBUTES_FILE, ATTRIBUTES_TEXT],
    ...(usesPrettier ? [[PRETTIER_FILE, PRETTIER_TEXT] as [string, string]] : []),
  ];
}
