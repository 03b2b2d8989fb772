// The system's own Chromium, for the tests, the benchmark and the README's picture of `report --html`.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export const chromiumProgram = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find(existsSync);

/** It gets `home` for its own, and can look up no host. */
export async function launchChromium(home) {
  const { chromium } = await import("playwright-core");
  const env = { HOME: home, PATH: process.env.PATH };
  return chromium.launch({ executablePath: chromiumProgram, env, args: ["--host-resolver-rules=MAP * ~NOTFOUND"] });
}
