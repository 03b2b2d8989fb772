import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { onTestFinished } from "vitest";

/** Node 20 has no SQLite, so the tests write databases with Python's. */
export const hasSqlite = spawnSync("python3", ["-c", "import sqlite3"]).status === 0;
if (!hasSqlite) process.stderr.write("Skipping the SQLite tests: 'python3' is not installed.\n");

const SERVER = `
import json, sqlite3, sys
database = sqlite3.connect(sys.argv[1], isolation_level=None)
for line in sys.stdin:
    for sql, *values in json.loads(line):
        database.execute(sql, values)
    print(flush=True)
database.close()
`;

type Statement = [sql: string, ...values: unknown[]];

/** Keeps a database open as a running agent does. `close` folds the write-ahead log in. */
export function openDatabase(file: string) {
  mkdirSync(dirname(file), { recursive: true });
  const child = spawn("python3", ["-c", SERVER, file], { stdio: ["pipe", "pipe", "inherit"] });
  const ended = once(child, "close");
  onTestFinished(() => void child.kill());
  return {
    async run(...statements: Statement[]) {
      child.stdin.write(`${JSON.stringify(statements)}\n`);
      const failed = await Promise.race([once(child.stdout, "data").then(() => false), ended.then(() => true)]);
      if (failed) throw new Error("SQLite refused a statement");
    },
    async close() {
      child.stdin.end();
      await ended;
    },
  };
}
