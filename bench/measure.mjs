// Times are given in starts: the time of `node -e 0`, taken beside each sample so that a busy machine cancels out.
export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 15);

export function timed(work) {
  const began = performance.now();
  work();
  return performance.now() - began;
}

/** Runs `sample`, which gives milliseconds, once to warm the disk cache and then for real. */
export function inStarts(scratch, sample, rounds = ROUNDS) {
  sample();
  const ratios = Array.from({ length: rounds }, () => sample() / timed(() => scratch.run("node", ["-e", "0"])));
  ratios.sort((a, b) => a - b);
  const at = (share) => ratios[Math.floor((ratios.length - 1) * share + 0.5)];
  return { median: at(0.5), p95: at(0.95) };
}

let overBudget = 0;

/** Prints one figure, and its budget if it has one. */
export function report(name, value, unit, budget) {
  const isOver = budget !== undefined && value > budget;
  if (isOver) overBudget++;
  const verdict = budget === undefined ? "" : `budget ${budget}${isOver ? "  OVER" : ""}`;
  console.log(`  ${name.padEnd(58)}${value.toFixed(1).padStart(7)} ${unit.padEnd(7)}${verdict}`.trimEnd());
}

export const allWithinBudget = () => overBudget === 0;

/** A benchmark of work that was not done would look fast. */
export function check(holds, what) {
  if (!holds) throw new Error(`the workload did not ${what}`);
}
