// Preloaded into a measured program, to print what it used as the last line.
const { existsSync, readFileSync, writeSync } = require("node:fs");

process.on("exit", () => {
  const io = existsSync("/proc/self/io") ? /rchar: (\d+)/.exec(readFileSync("/proc/self/io", "utf8")) : null;
  const usage = { peakMb: process.resourceUsage().maxRSS / 1024, readMb: io ? io[1] / 2 ** 20 : undefined };
  writeSync(1, `\n${JSON.stringify(usage)}\n`);
});
