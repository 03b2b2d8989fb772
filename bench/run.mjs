// `npm run bench [NAME…]` measures the built program on generated workloads. It fails if a figure is over its budget.
import { agentCommit, hugeTranscript, personsCommit } from "./capture.mjs";
import { allWithinBudget } from "./measure.mjs";
import { reading } from "./reading.mjs";
import { redaction } from "./redaction.mjs";

const BENCHMARKS = { commit: agentCommit, idle: personsCommit, huge: hugeTranscript, reading, redaction };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`no benchmark is called '${unknown}'; there are: ${Object.keys(BENCHMARKS).join(", ")}`);
  process.exit(2);
}
for (const name of names) await BENCHMARKS[name]();
process.exitCode = allWithinBudget() ? 0 : 1;
