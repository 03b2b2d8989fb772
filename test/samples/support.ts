import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { projectRoot, Sandbox } from "../support/sandbox.ts";

/** Sessions written by the real clients. They are not part of the project, so these tests need them beside it. */
export const samples = process.env.GIT_WHY_SAMPLES ?? join(projectRoot, "../shared/samples");
export const hasSamples = existsSync(samples);
if (!hasSamples) process.stderr.write("Skipping the tests on real clients' files: GIT_WHY_SAMPLES names no folder.\n");

export function sample(file: string) {
  return readFileSync(join(samples, file), "utf8");
}

export function filesIn(folder: string) {
  return readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((file) => statSync(file).isFile());
}

/** A repository as it was before a story, with the story's home, and its result in the work tree. */
export function retell(story: string) {
  const box = Sandbox.create();
  const at = (time: string) => ({ GIT_AUTHOR_DATE: time, GIT_COMMITTER_DATE: time });
  cpSync(join(samples, story, "before"), box.root, { recursive: true });
  box.git("add", "-A");
  box.run("git", ["commit", "-qm", "Before"], { env: at("2026-12-20T05:00:00Z") });
  box.git("why", "init");
  box.git("rm", "-rq", ".");
  cpSync(join(samples, story, "after"), box.root, { recursive: true });
  box.git("add", "-A");
  for (const file of filesIn(join(samples, story, "home"))) rehome(box, file, join(samples, story, "home"));
  Object.assign(box.env, at("2026-12-20T07:00:00Z"));
  return box;
}

const MOVE_DATABASE = `
import sqlite3, sys
database = sqlite3.connect(sys.argv[1])
for (table,) in database.execute("select name from sqlite_master where type = 'table'").fetchall():
    for column in [row[1] for row in database.execute(f'pragma table_info("{table}")')]:
        if column in ("data", "directory"):
            database.execute(f'update "{table}" set "{column}" = replace("{column}", ?, ?)', ("/home/dev/shop", sys.argv[2]))
database.commit()
database.close()
`;

function rehome(box: Sandbox, file: string, from: string) {
  const target = box.home + file.slice(from.length).replace("-home-dev-shop", box.root.replace(/[^A-Za-z0-9]/g, "-"));
  if (file.endsWith(".db")) {
    box.write(target, readFileSync(file));
    if (file.endsWith("opencode.db")) box.run("python3", ["-c", MOVE_DATABASE, target, box.root]);
  } else
    box.write(
      target,
      readFileSync(file, "utf8").replace(/\/home\/dev(\/shop)?/g, (_, shop) => (shop ? box.root : box.home)),
    );
}

/** Leaves a session file as it was when the agent's own commit ran. */
export function cutAfter(box: Sandbox, name: string, lines: number) {
  const file = filesIn(box.home).find((candidate) => candidate.endsWith(`${name}.jsonl`));
  writeFileSync(file, `${readFileSync(file, "utf8").split("\n").slice(0, lines).join("\n")}\n`);
}

export function removeSession(box: Sandbox, name: string) {
  for (const file of filesIn(box.home).filter((candidate) => candidate.includes(name))) rmSync(file);
}
