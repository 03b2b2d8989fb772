import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const PACKAGES = ["@anthropic-ai/claude-code", "@openai/codex", "@github/copilot"];

/** Always the newest clients: these tests exist to notice a change of format. */
export default function installClients(project) {
  const folder = mkdtempSync(join(tmpdir(), "git-why-clients-"));
  writeFileSync(join(folder, "package.json"), "{}");
  // No client's code runs outside the namespace, not even an install script.
  execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund", ...PACKAGES], {
    cwd: folder,
    stdio: "inherit",
  });
  console.log(JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).dependencies);
  project.provide("clients", join(folder, "node_modules"));
  return () => rmSync(folder, { recursive: true, force: true });
}
