import { rmSync } from "node:fs";
import { join } from "node:path";
import { check, inStarts, report, timed } from "./measure.mjs";
import { createWorkload, sourceFile, USUAL } from "./workload.mjs";

const FILES = 200;
const ADVICE = "reason: It matters., fix: Mend it.";
const RULES = `checks:
  no-eval: { forbid: '\\beval\\(', ${ADVICE} }
  no-raw-sql: { forbid: '(?i)select .* from', paths: src/, except: src/db/, ${ADVICE} }
  names: { naming: '^[a-z0-9.-]+$', paths: [src/, test/], ${ADVICE} }
  layers: { forbid-imports: [src/db/, lodash], paths: src/, except: src/db/, ${ADVICE} }
  tested: { require-file: 'test/{name}.test.js', paths: 'src/**/*.js', ${ADVICE} }
  changelog: { require-change: CHANGELOG.md, paths: src/, ${ADVICE} }
`;
const BUILT_IN =
  "checks:\n  secrets: { builtin: secrets }\n  debug: { builtin: debug }\n  conflicts: { builtin: conflicts }\n";

export function checks() {
  console.log(`A checks file adds to a commit of ${FILES} files, of 300 lines each`);
  const { scratch } = createWorkload({ ...USUAL, files: FILES, sessions: 0, entries: 0 });
  const numbers = [...Array(FILES).keys()];
  for (const number of numbers) scratch.write(`test/part${number}.test.js`, "\n");
  scratch.commitEarlier("Add tests", 1);
  const stage = (imported) => {
    for (const number of numbers) {
      const added = `import { round } from "${imported}";\n${`export const total = round(order.lines, ${number});\n`.repeat(10)}`;
      scratch.write(sourceFile(number), added + scratch.git("show", `HEAD:${sourceFile(number)}`));
    }
    scratch.write("CHANGELOG.md", "Totals are rounded.\n");
    scratch.git("add", "src", "CHANGELOG.md");
  };
  const commit = (text) => {
    if (text) scratch.write(".why/checks.yml", text);
    else rmSync(join(scratch.root, ".why/checks.yml"), { force: true });
    const time = timed(() => scratch.git("commit", "-qm", "Round totals"));
    scratch.git("reset", "-q", "--soft", "HEAD^");
    return time;
  };
  try {
    stage("./db/money.js");
    let rejection = "";
    try {
      commit(RULES);
    } catch (error) {
      rejection = error.message;
    }
    check(rejection.includes(`and ${FILES - 50} more`), "break a rule in every file");
    stage("./money.js");
    report("six rules, of all five kinds", inStarts(scratch, () => commit(RULES) - commit()).median, "starts", 2);
    report("secrets, debug and conflicts", inStarts(scratch, () => commit(BUILT_IN) - commit()).median, "starts");
  } finally {
    scratch.remove();
  }
}
