import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isRunning, processes } from "./processes.ts";
import { sleep } from "./sleep.ts";

const GRACE_MS = 1000;
const PAUSE_MS = 20;

/** Ends a process that leads a group of its own, and all that it started. They get a moment to tidy up. */
export async function endTree(leader: number): Promise<void> {
  if (process.platform === "win32") {
    processes().spawnSync("taskkill", ["/pid", `${leader}`, "/t", "/f"], { windowsHide: true });
    return;
  }
  // Some leave the group, and once their parent is gone nothing leads to them.
  const members = withDescendants([leader]);
  signal([-leader, ...members], "SIGTERM");
  for (let waited = 0; waited < GRACE_MS && members.some(isRunning); waited += PAUSE_MS) await sleep(PAUSE_MS);
  signal([-leader, ...withDescendants(members.filter(isRunning))], "SIGKILL");
}

function signal(targets: number[], name: NodeJS.Signals): void {
  for (const target of targets) {
    try {
      process.kill(target, name);
    } catch {
      // It has ended already.
    }
  }
}

function withDescendants(roots: number[]): number[] {
  const all = listProcesses();
  const found = new Set(roots);
  // A set is walked in insertion order, so those added on the way are visited too.
  for (const member of found) for (const [pid = 0, ...kin] of all) if (kin.includes(member)) found.add(pid);
  return [...found];
}

/** Each process's id, with its parent's and its group's. */
function listProcesses(): number[][] {
  const rows = existsSync("/proc/self/stat")
    ? readdirSync("/proc")
        .filter((name) => /^\d+$/.test(name))
        .map(rowFromProc)
    : (processes().spawnSync("ps", ["-A", "-o", "pid=", "-o", "ppid=", "-o", "pgid="]).stdout?.toString().split("\n") ??
      []);
  return rows.filter(Boolean).map((row) => row.trim().split(/\s+/, 3).map(Number));
}

function rowFromProc(pid: string): string {
  try {
    return readFileSync(`/proc/${pid}/stat`, "utf8").replace(/\(.*\) \S/s, "");
  } catch {
    return "";
  }
}
