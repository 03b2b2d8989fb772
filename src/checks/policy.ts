// Asked at every commit, so it loads nothing of the checks themselves.
import { loadSettings, TEAM_SETTINGS_FILE, USER_KEYS } from "../config/settings.ts";
import { readConfig } from "../git/config.ts";
import type { Repo } from "../git/repo.ts";
import { readPolicyFile } from "../git/sparse.ts";
import { CHECKS_FILE } from "../record/paths.ts";
import { statIfPresent } from "../support/files.ts";
import { decodeText } from "../support/text.ts";

/** A file that cannot be read counts, so that its fault is reported. */
export function hasChecks(repo: Repo): boolean {
  try {
    return readPolicyFile(repo, CHECKS_FILE) !== undefined;
  } catch {
    return statIfPresent(`${repo.root}/${CHECKS_FILE}`) !== undefined;
  }
}

/** Settings that cannot be read require nothing; capture says what is wrong with them. */
export async function requiresTrailers(repo: Repo): Promise<boolean> {
  try {
    const team = readPolicyFile(repo, TEAM_SETTINGS_FILE);
    const own = (await readConfig(repo, USER_KEYS)).get("why.trailers");
    const isMentioned = /require/i.test(`${own} ${team && decodeText(team)}`);
    return isMentioned && (await loadSettings(repo)).trailers === "require";
  } catch {
    return false;
  }
}
