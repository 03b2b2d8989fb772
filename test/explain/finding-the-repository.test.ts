import { mkdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { openRepo } from "../../src/git/repo.ts";
import { Sandbox } from "../support/sandbox.ts";

test("the repository is found as git finds it, with or without asking git", async () => {
  const box = Sandbox.create();
  box.commit("Start", { "src/deep/a.js": "a\n" });
  box.git("worktree", "add", "-q", "linked");
  box.git("init", "-q", "nested");
  box.git("init", "-q", "--bare", "bare.git");
  box.git("init", "-q", "moved");
  box.git("-C", "moved", "config", "core.worktree", box.path("src"));
  mkdirSync(box.path("hollow/.git"), { recursive: true });
  symlinkSync(box.path("src/deep"), box.path("../link"));
  const outcome = (folder: string, env: object) =>
    openRepo(box.path(folder), { ...box.env, ...env }).then(({ env: _, ...places }) => places, String);
  for (const folder of [
    ".",
    "src/deep",
    "linked/src",
    "nested",
    "bare.git",
    "moved",
    "hollow",
    ".git/hooks",
    "../link",
    "..",
  ]) {
    expect(await outcome(folder, {}), folder).toEqual(await outcome(folder, { GIT_CEILING_DIRECTORIES: "/" }));
  }
  expect(await outcome("../link", {})).toMatchObject({ root: box.root, prefix: "src/deep/" });
});
