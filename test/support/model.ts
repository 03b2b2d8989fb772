import { fork } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { projectRoot, type Sandbox, scratchFolder } from "./sandbox.ts";

/** Starts the stand-in for a model, and points the repository at it with these settings. */
export async function serveModel(
  box: Sandbox,
  settings: Record<string, string> = { model: "chatty", embedModel: "dense" },
) {
  const folder = scratchFolder();
  const script = (...steps: object[]) => writeFileSync(join(folder, "script"), JSON.stringify(steps));
  script();
  writeFileSync(join(folder, "requests"), "");
  const server = fork(join(projectRoot, "test/support/model-server.mjs"), [folder], { execArgv: [], env: {} });
  onTestFinished(() => void server.kill());
  const [port] = await once(server, "message");
  const endpoint = `http://127.0.0.1:${port}/v1`;
  for (const [key, value] of Object.entries({ endpoint, ...settings })) box.git("config", `why.${key}`, value);
  const sent = () => readFileSync(join(folder, "requests"), "utf8");
  const requests = () =>
    sent()
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  return { endpoint, script, sent, requests };
}
