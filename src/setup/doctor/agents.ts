import { sessionRequest } from "../../capture/request.ts";
import { findSessions } from "../../capture/sessions/find.ts";
import { SessionLoader } from "../../capture/sessions/load.ts";
import type { Repo } from "../../git/repo.ts";
import { groupBy } from "../../support/collections.ts";
import { counted } from "../../support/text.ts";
import { windsurfNeedsHook } from "../windsurf.ts";
import { type Finding, ok, warning } from "./finding.ts";

const BACKFILL = "run 'git why backfill' afterwards";

/** Agents whose commits the hooks can miss: why, and what to do about it. */
const REMEDIES: Record<string, [cause: string, fix: string]> = {
  "gemini-cli": [
    "Gemini CLI switches git hooks off in its shell, so its own commits get no record",
    `${BACKFILL}, or have GEMINI.md ask it to run 'git why capture' first and end the message with what that prints`,
  ],
  aider: [
    "Aider commits with --no-verify by default, so its own commits get no record",
    `${BACKFILL}, or set 'git-commit-verify: true' in .aider.conf.yml, which runs your other hooks too and can block /undo`,
  ],
  copilot: ["VS Code saves its chat up to a minute late, so a commit right after an edit may get no record", BACKFILL],
  cursor: ["Cursor saves a turn late, so a commit that it makes within the turn may get no record", BACKFILL],
  windsurf: ["Windsurf saves a turn when it ends, so a commit that it makes within the turn gets no record", BACKFILL],
};

/** Reads the recent sessions, and gives the remedy for each agent in use that needs one. */
export async function checkAgents(repo: Repo): Promise<Finding[]> {
  const request = { ...(await sessionRequest(repo)), cacheDir: undefined };
  const { found, problems } = await findSessions(request);
  const near = found.filter(({ sources }) => sources.some(({ elsewhere }) => !elsewhere));
  const loader = new SessionLoader(request, [], false);
  await loader.load(near);
  const byTool = groupBy(near, ({ tool }) => tool);
  const counts = [...byTool].map(([tool, sessions]) => counted(sessions.length, `${tool} session`));
  return [
    ok("sessions", `${counts.join(", ") || "none"} here in the last week`),
    ...[...problems, ...loader.problems].map((problem) => warning("sessions", problem)),
    ...Object.entries(REMEDIES).flatMap(([tool, [cause, fix]]) =>
      byTool.has(tool) ? [warning(tool, cause, fix)] : [],
    ),
    ...(windsurfNeedsHook(repo)
      ? [warning("windsurf", "it writes no transcripts yet", "run 'git why init --windsurf'")]
      : []),
  ];
}
