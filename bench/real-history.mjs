import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { Scratch } from "../scripts/scratch.mjs";
import { generateHistory } from "./generated-history.mjs";

/** A scratch repository that borrows the objects of `source`, or that holds a generated history. */
export function scratchOf(source) {
  const scratch = new Scratch();
  if (!source) return { scratch, head: generateHistory(scratch, 20_000) };
  const ask = (...args) =>
    execFileSync("git", ["-C", resolve(source), "rev-parse", ...args], { env: scratch.env, encoding: "utf8" }).trim();
  scratch.write(".git/objects/info/alternates", ask("--path-format=absolute", "--git-path", "objects"));
  return { scratch, head: ask("HEAD") };
}

/** Of the files, only `.mailmap` is checked out: nothing else in the work tree is read. */
export function moveTo(scratch, commit) {
  scratch.git("update-ref", "HEAD", commit);
  scratch.git("read-tree", "HEAD");
  rmSync(join(scratch.root, ".mailmap"), { force: true });
  if (scratch.git("ls-files", ".mailmap")) scratch.git("checkout-index", ".mailmap");
}
