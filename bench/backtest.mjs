// Scores every file of a real repository at past dates, and checks which of them were fixed in the six months after.
import { check } from "./measure.mjs";
import { moveTo, scratchOf } from "./real-history.mjs";

const DAY = 86_400;
const HORIZON = 182 * DAY;
const YEARS_BACK = [2, 1, 0];
const IS_FIX = /\b(?:fix(?:e[sd])?|bug|bugfix|crash(?:es)?|regression|leak|segfault)\b/i;
const IS_COSMETIC = /\b(?:typos?|docs?|documentation|spelling|comments?|lint|style|deps)\b/i;
const MOST_FILES_IN_FIX = 20;

const SCORES = {
  ours: ({ score }) => score,
  "40/30/30": weighted,
  "all changes": ({ changes }) => changes,
  "90-day changes": ({ recentChanges }) => recentChanges,
  "few owners": ({ busFactor }) => -busFactor,
  ghost: ({ ghost }) => Number(ghost),
};

export function backtest(source) {
  if (!source) return console.log("The backtest of risk needs a real history: npm run bench -- backtest --repo FOLDER");
  const { scratch, head } = scratchOf(source);
  try {
    const end = Number(scratch.git("log", "-1", "--format=%ct", head));
    const rounds = YEARS_BACK.map((years) => roundAt(scratch, head, end - HORIZON - years * 365 * DAY));
    const row = (cells) => console.log(cells.map((cell) => String(cell).padStart(15)).join(""));
    row(["AUC at", "fixed/files", ...Object.keys(SCORES)]);
    const aucs = rounds.map(({ files }) => Object.values(SCORES).map((scoreOf) => auc(files, scoreOf)));
    for (const [at, { day, files }] of rounds.entries())
      row([day, fixedOf(files), ...aucs[at].map((it) => it.toFixed(3))]);
    row([
      "mean",
      "",
      ...aucs[0].map((_, at) => (aucs.reduce((sum, own) => sum + own[at], 0) / aucs.length).toFixed(3)),
    ]);
    const all = rounds.flatMap(({ files }) => files);
    for (const level of ["high", "medium", "low"])
      row([`level ${level}`, fixedOf(all.filter((file) => file.level === level))]);
  } finally {
    scratch.remove();
  }
}

function roundAt(scratch, head, time) {
  const mainLineAt = (seconds) => scratch.git("rev-list", "-1", "--first-parent", `--min-age=${seconds}`, head).trim();
  const [past, later] = [mainLineAt(time), mainLineAt(time + HORIZON)];
  check(past !== "", "reach back three years");
  moveTo(scratch, past);
  const { hotspots, asOf } = JSON.parse(scratch.git("why", "risk", "--json", "-n", "999999"));
  const fixed = fixedBetween(scratch, past, later);
  check(fixed.size > 0, "have any fix");
  return { day: asOf, files: hotspots.map((file) => ({ ...file, asOf, fixed: fixed.has(file.path) })) };
}

/** By their names at `past`. */
function fixedBetween(scratch, past, later) {
  const log = scratch.git(
    "-c",
    "core.quotePath=false",
    "log",
    "--no-merges",
    "--reverse",
    "--topo-order",
    "-M",
    "--name-status",
    "--format=%x00%s",
    `${past}..${later}`,
  );
  const [fixed, earlier] = [new Set(), new Map()];
  for (const commit of log.split("\0").slice(1)) {
    const [subject, ...rows] = commit.split("\n");
    const changes = rows.filter(Boolean).map((line) => line.split("\t"));
    const isFix = IS_FIX.test(subject) && !IS_COSMETIC.test(subject) && changes.length <= MOST_FILES_IN_FIX;
    for (const [, path, renamed] of changes) {
      if (isFix) fixed.add(earlier.get(path) ?? path);
      if (renamed) earlier.set(renamed, earlier.get(path) ?? path);
    }
  }
  return fixed;
}

/** gitwhy's formula, on the same cleaned history as ours. */
function weighted({ busFactor, owners: [main], changes, recentChanges, asOf }) {
  const bus = [1, 0.5, 0.2][busFactor - 1] ?? 0.1;
  const isIdle = main && Date.parse(asOf) - Date.parse(main.lastChange) > 180 * DAY * 1000;
  const ghost = isIdle ? (main.share >= 0.8 ? 1 : 0.5) : 0;
  const heat = recentChanges === 0 ? 0 : 0.6 * Math.min(1, recentChanges / 20) + 0.4 * Math.min(1, changes / 50);
  return 0.4 * bus + 0.3 * ghost + 0.3 * heat;
}

/** The chance that a fixed file scored above one that was not, with ties as half. */
function auc(files, scoreOf) {
  const [fixed, others] = [true, false].map((wanted) => files.filter((file) => file.fixed === wanted).map(scoreOf));
  let wins = 0;
  for (const one of fixed) for (const other of others) wins += (Math.sign(one - other) + 1) / 2;
  return wins / fixed.length / others.length;
}

function fixedOf(files) {
  return `${files.filter(({ fixed }) => fixed).length}/${files.length}`;
}
