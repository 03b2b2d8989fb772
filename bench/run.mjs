// `npm run bench [NAME…] [-- --repo FOLDER]` measures the built program on generated workloads.
// `history` takes a real repository in place of its own, and `backtest` needs one. It fails if a figure is over its budget.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { backtest } from "./backtest.mjs";
import { agentCommit, hugeTranscript, personsCommit } from "./capture.mjs";
import { checks } from "./checks.mjs";
import { history } from "./history.mjs";
import { allWithinBudget } from "./measure.mjs";
import { reading } from "./reading.mjs";
import { redaction } from "./redaction.mjs";
import { auditReport } from "./report.mjs";

const BENCHMARKS = {
  commit: agentCommit,
  idle: personsCommit,
  huge: hugeTranscript,
  reading,
  redaction,
  checks,
  report: auditReport,
  history,
  backtest,
};

const { values, positionals } = parseArgs({ options: { repo: { type: "string" } }, allowPositionals: true });
const repo = values.repo && resolve(process.env.INIT_CWD ?? ".", values.repo);
const names = positionals.length > 0 ? positionals : repo ? ["history"] : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`no benchmark is called '${unknown}'; there are: ${Object.keys(BENCHMARKS).join(", ")}`);
  process.exit(2);
}
for (const name of names) await BENCHMARKS[name](repo);
process.exitCode = allWithinBudget() ? 0 : 1;
