import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type Layout, readTeamSettings, TEAM_SETTINGS_FILE } from "../config/settings.ts";
import { setInConfigFile } from "../git/config.ts";
import type { Repo } from "../git/repo.ts";
import { readPolicyFile } from "../git/sparse.ts";
import { placeInside, replaceFile } from "../support/files.ts";
import { decodeText } from "../support/text.ts";

/** Makes `layout` the team's choice, keeping their other settings. Tells whether the file changed. */
export async function chooseLayout(repo: Repo, layout: Layout): Promise<boolean> {
  if ((await readTeamSettings(repo)).get("why.layout")?.at(-1) === layout) return false;
  const file = placeInside(repo.root, TEAM_SETTINGS_FILE);
  const before = readPolicyFile(repo, TEAM_SETTINGS_FILE) ?? Buffer.alloc(0);
  // Git edits a decoded copy, as it cannot read UTF-16.
  const copy = join(repo.gitDir, `why-config-${process.pid}`);
  try {
    replaceFile(copy, decodeText(before));
    await setInConfigFile(repo, copy, "why.layout", layout);
    const after = readFileSync(copy, "utf8");
    replaceFile(file, before.includes("\r") ? after.replaceAll("\n", "\r\n") : after);
  } finally {
    rmSync(copy, { force: true });
  }
  return true;
}
