import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Tests drive the built executable, so every run starts from a fresh build. */
export default function buildOnce() {
  const script = fileURLToPath(new URL("../../scripts/build.mjs", import.meta.url));
  execFileSync(process.execPath, [script], { stdio: "inherit" });
}
