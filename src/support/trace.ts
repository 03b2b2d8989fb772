import { writeSync } from "node:fs";

/** Runs `work`. With GIT_WHY_TRACE=1, a line of JSON on stderr says when it began and how long it took. */
export async function span<T>(name: string, work: () => T | Promise<T>): Promise<T> {
  if (!/^(1|true)$/i.test(process.env.GIT_WHY_TRACE ?? "")) return work();
  const now = (): number => Math.round(process.uptime() * 1e4) / 10;
  const startMs = now();
  try {
    return await work();
  } finally {
    const durationMs = Math.round((now() - startMs) * 10) / 10;
    writeSync(2, `${JSON.stringify({ span: name, startMs, durationMs })}\n`);
  }
}
