// Runs inside the network namespace: serves the scripted model and runs one client against it. The job comes on stdin.
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { networkInterfaces } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { serveModel } from "./model.mjs";

const PATIENCE_MS = 60_000;
const run = promisify(execFile);

if (Object.keys(networkInterfaces()).join() !== "lo")
  throw new Error("clients run only where loopback is the sole network");

const job = JSON.parse(readFileSync(0, "utf8"));
const progress = await serveModel(job);

async function headless([program, ...args]) {
  const running = run(program, args, { timeout: PATIENCE_MS });
  running.child.stdin.end();
  const { stdout, stderr } = await running;
  return stdout + stderr;
}

/** In a terminal, until the model's last words are on the screen. Enter answers any dialog that stands in the way. */
async function interactive(command) {
  const tmux = async (...args) => (await run("tmux", ["-S", `${process.env.HOME}/tmux.socket`, ...args])).stdout;
  await tmux("new-session", "-d", "-x", "200", "-y", "100", ...command);
  let screen = "";
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end && !screen.includes(job.steps.at(-1).say); ) {
    await sleep(1000);
    screen = await tmux("capture-pane", "-p");
    if (progress.served === 0) await tmux("send-keys", "Enter");
  }
  // Clients write their last records just after showing them.
  await sleep(1000);
  await tmux("kill-server");
  return screen;
}

const output = await (job.interactive ? interactive : headless)(job.command);
console.log(`${progress.served} of ${job.steps.length} steps were asked for\n${output}`);
writeFileSync(`${process.env.HOME}/last-request.json`, progress.lastRequest);
process.exit(progress.served === job.steps.length ? 0 : 1);
