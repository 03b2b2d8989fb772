import { codeOf } from "./errors.ts";

export function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** Not imported, as loading it takes a sixth as long as starting Node, and a hook has no need of it. */
export function processes(): typeof import("node:child_process") {
  return process.getBuiltinModule("node:child_process");
}
