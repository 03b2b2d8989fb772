import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commitRecorded } from "../setup/support.ts";
import { projectRoot, Sandbox, scratchFolder } from "../support/sandbox.ts";

/** npm needs its own settings and cache, so unlike git-why it gets the real environment. */
function npm(cwd: string, ...args: string[]) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_config_.*prefix$/i.test(name)));
  // Otherwise one stalled download holds the whole run for five minutes.
  const impatient = ["--fetch-timeout=30000", "--fetch-retry-mintimeout=1000"];
  const done = spawnSync("npm", [...args, ...impatient, "--prefer-offline", "--no-audit", "--no-fund"], {
    cwd,
    env,
    encoding: "utf8",
  });
  expect(done.status, done.stderr).toBe(0);
}

function expectWorking(prefix: string) {
  const box = Sandbox.create();
  box.env.PATH = box.env.PATH.replace(join(projectRoot, "bin"), join(prefix, "bin"));
  box.git("why", "init");
  expect(box.read(".git/git-why/launch")).toContain(prefix);
  commitRecorded(box);
  const [{ path, id }] = box.whyJson("show", "HEAD").entries;
  expect(box.whyJson("blame", path).lines[0].entry).toBe(id);
  expect(box.whyJson("log").commits[0].entries).toMatchObject([{ id }]);
  return box;
}

test("installed from npm pack, it records and reads, and exports the contract with its types", () => {
  const folder = scratchFolder();
  // The copy has no scripts, as a build would pull dist/ from under the other tests.
  const manifest = JSON.parse(readFileSync(join(projectRoot, "package.json"), "utf8"));
  const copy = new Sandbox(join(folder, "copy"), folder);
  copy.write("package.json", JSON.stringify({ ...manifest, scripts: {} }));
  for (const name of manifest.files) cpSync(join(projectRoot, name), copy.path(name), { recursive: true });
  npm(folder, "pack", copy.root);
  npm(folder, "install", "--global", "--prefix", folder, `./git-why-${manifest.version}.tgz`);
  const box = expectWorking(folder);
  expect(readFileSync(join(folder, "lib/node_modules/git-why/man/man1/git-why.1"), "utf8")).toContain(
    ".SS git why blame",
  );

  const user = join(folder, "lib/user.mts");
  box.write(
    user,
    'import { editOf, type Provider } from "git-why";\nimport { checkProvider } from "git-why/testing";\n// @ts-expect-error\nconst bad: Provider = { name: 1 };\nconsole.log(bad, editOf, checkProvider);\n',
  );
  const types = [
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--typeRoots",
    join(projectRoot, "node_modules/@types"),
    "--types",
    "node",
  ];
  expect(box.run(join(projectRoot, "node_modules/.bin/tsc"), [...types, user])).toMatchObject({
    status: 0,
    stdout: "",
  });
});

test("installed from a git URL, it builds itself and works", { timeout: 400_000 }, () => {
  const source = Sandbox.create("git-why");
  const kept = readdirSync(projectRoot).filter((name) => ![".git", "node_modules", "dist", "man"].includes(name));
  for (const name of kept) cpSync(join(projectRoot, name), source.path(name), { recursive: true });
  source.commit("Everything");
  const prefix = scratchFolder();
  npm(prefix, "install", "--global", "--prefix", prefix, `git+file://${source.root}`);
  expectWorking(prefix);
});

test("the demo prints show, blame and log", () => {
  const done = Sandbox.create().run(process.execPath, [join(projectRoot, "scripts/demo.mjs")]);
  expect(done).toMatchObject({ status: 0, stderr: "" });
  expect(done.stdout).toMatch(
    /git why show[\s\S]*Rejected +- Add a circuit breaker[\s\S]*git why blame[\s\S]*Retry the token[\s\S]*autonomous · 1 entry/,
  );
});
