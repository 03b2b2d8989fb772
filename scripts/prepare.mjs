// npm's `prepare` step: builds the package, also where npm has not installed the build's tools.
import { execSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = realpathSync(fileURLToPath(new URL("..", import.meta.url)));

// For `npm install -g git+URL`, npm clones, runs a nested `npm install` there, and packs the clone.
// The nested run inherits -g. So it installs no tools, and it links the global package to the
// clone, which is about to be deleted. Both are made good when npm comes here again to pack.
const isTemporaryClone = basename(root).startsWith("git-clone");
const isNestedInstall = isTemporaryClone && process.env._PACOTE_NO_PREPARE_ !== undefined;

// `npm link` comes here for the installed package too, which is built and has no source.
if (!isNestedInstall && existsSync(join(root, "src"))) {
  if (!existsSync(join(root, "node_modules/esbuild"))) installTools();
  await import("./build.mjs");
  if (isTemporaryClone) replaceGlobalLink();
}

function installTools() {
  const here = "--global=false --location=project --prefix=.";
  execSync(`npm ci ${here} --include=dev --ignore-scripts`, { cwd: root, stdio: ["ignore", 2, 2] });
}

function replaceGlobalLink() {
  const prefix = process.env.npm_config_global_prefix;
  if (!prefix) return;
  const link = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/git-why");
  if (!existsSync(link) || realpathSync(link) !== root) return;
  unlinkSync(link);
  mkdirSync(link);
}
