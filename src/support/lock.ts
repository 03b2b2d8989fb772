import { mkdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname } from "node:path";
import { codeOf } from "./errors.ts";
import { readIfPresent, statIfPresent } from "./files.ts";
import { isRunning } from "./processes.ts";
import { sleep } from "./sleep.ts";

const HEARTBEAT_MS = 5000;
/** For a holder in another container, a stopped one, or a process id that has been given out again. */
const SILENT_FOR_MS = 60_000;
/** Between making the file and writing in it. */
const EMPTY_FOR_MS = 2000;
const RETRY_MS = 50;

/**
 * Waits for its turn and gives the function that ends it. Lock libraries make whoever comes after
 * a kill wait for a time-out; this one sees at once that the holder is gone.
 */
export async function takeLock(file: string, onWait?: () => void): Promise<() => void> {
  const owner = `${process.pid} ${hostname()}`;
  for (let waits = 0; !tryToCreate(file, owner); ) {
    if (isAbandoned(file)) rmSync(file, { force: true, recursive: true });
    else {
      if (++waits === 1000 / RETRY_MS) onWait?.();
      await sleep(RETRY_MS);
    }
  }
  const isHeld = (): boolean => readIfPresent(file)?.toString() === owner;
  const heartbeat = setInterval(() => isHeld() && utimesSync(file, new Date(), new Date()), HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    if (isHeld()) rmSync(file, { force: true });
  };
}

function tryToCreate(file: string, owner: string): boolean {
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(file, owner, { flag: "wx" });
    return true;
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    throw error;
  }
}

function isAbandoned(file: string): boolean {
  const stats = statIfPresent(file);
  if (!stats) return false;
  const [, pid, host] = /^(\d+) (.*)$/.exec((stats.isFile() && readIfPresent(file)?.toString()) || "") ?? [];
  const age = Math.abs(Date.now() - stats.mtimeMs);
  return pid ? age > SILENT_FOR_MS || (host === hostname() && !isRunning(Number(pid))) : age > EMPTY_FOR_MS;
}
