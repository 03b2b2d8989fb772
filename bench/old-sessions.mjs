// Sessions of a month ago, for every agent, so that each provider has something to look through.
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdirSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const MONTH_AGO = new Date(Date.now() - 30 * 86_400_000);
const TWO_DAYS_AGO = new Date(Date.now() - 2 * 86_400_000);
const PROJECTS = 20;

/** Where each agent that keeps a file for each session puts it, below the home folder. */
const PLACES = [
  (id, project) => `.claude/projects/${project.replace(/[^A-Za-z0-9]/g, "-")}/${id}.jsonl`,
  (id, _, at) => `.codex/sessions/2026/01/${10 + (at % PROJECTS)}/rollout-2026-01-10T10-00-00-${id}.jsonl`,
  (id) => `.copilot/session-state/${id}/events.jsonl`,
  (id, _, at) => `.config/Code/User/workspaceStorage/${at % PROJECTS}/chatSessions/${id}.jsonl`,
  (id, _, at) => `.gemini/tmp/project-${at % PROJECTS}/chats/session-${id}.jsonl`,
  (id, project) =>
    `.cursor/projects/${project.slice(1).replace(/[^A-Za-z0-9]/g, "-")}/agent-transcripts/${id}/${id}.jsonl`,
  (id) => `.windsurf/transcripts/${id}.jsonl`,
];

/** OpenCode's database was used this week for another project, so its rows are read. */
const OPENCODE = `
import sqlite3, sys
database = sqlite3.connect(sys.argv[1])
database.execute("create table session (id text primary key, parent_id text, directory text, time_created integer, time_updated integer)")
database.executemany("insert into session values (?, null, '/elsewhere', ?, ?)", [(f"ses_{n}", n, n) for n in range(int(sys.argv[2]))])
database.commit()
`;

export function addOldSessions(scratch, count) {
  const each = Math.round(count / (PLACES.length + 1));
  const writeOld = (file, content) => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
    utimesSync(file, MONTH_AGO, MONTH_AGO);
  };
  for (const place of PLACES) {
    for (let at = 0; at < each; at++) {
      const project = at % PROJECTS === 0 ? scratch.root : `/code/project-${at % PROJECTS}`;
      writeOld(join(scratch.home, place(randomUUID(), project, at)), "{}\n");
    }
  }
  writeOld(join(scratch.root, ".aider.chat.history.md"), "# aider chat started at 2026-01-10 10:00:00\n\n#### hello\n");
  scratch.write(".git/info/exclude", ".aider*\n");
  const database = join(scratch.home, ".local/share/opencode/opencode.db");
  mkdirSync(dirname(database), { recursive: true });
  if (spawnSync("python3", ["-c", OPENCODE, database, `${each}`]).status !== 0) {
    console.log("  (no OpenCode database: python3 is needed to write one)");
  } else utimesSync(database, TWO_DAYS_AGO, TWO_DAYS_AGO);
}
