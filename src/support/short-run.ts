const FLAGS =
  "--no-regexp-tier-up --no-regexp-optimization --no-opt --no-parallel-scavenge --semi-space-growth-factor=1";
/** V8 complains of flags that it does not know. */
const NEWEST_NODE_TRIED = 24;

/** V8 is tuned for long runs, and compiles and collects in ways that a short one never earns back. */
export function tuneForShortRun(): void {
  if (Number.parseInt(process.versions.node, 10) <= NEWEST_NODE_TRIED) flagSetter()(FLAGS);
}

/** Loading node:v8 brings in streams, which costs a quarter of what the flags save. */
function flagSetter(): (flags: string) => void {
  try {
    process.noDeprecation = true;
    const { binding } = process as unknown as { binding(name: string): { setFlagsFromString?(flags: string): void } };
    const direct = binding("v8").setFlagsFromString;
    if (direct) return direct;
  } catch {
    // Newer versions have closed this way in.
  }
  return process.getBuiltinModule("node:v8").setFlagsFromString;
}
