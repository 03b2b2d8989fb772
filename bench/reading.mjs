import { check, inStarts, report, timed } from "./measure.mjs";
import { createWorkload, sourceFile, USUAL } from "./workload.mjs";

export function reading() {
  console.log("Reading records");
  for (const entries of [USUAL.entries, USUAL.entries * 10]) {
    const { scratch } = createWorkload({ ...USUAL, entries, files: 1, sessions: 0 });
    scratch.git("reset", "-q", "--hard");
    const file = sourceFile(0);
    const shown = (...args) => JSON.parse(scratch.git("why", "show", "--json", ...args)).entries.length;
    check(shown(file) === entries && shown(`${file}:3`) === 1, "have its entries");
    const time = (...args) => timed(() => scratch.git(...args));
    for (const [name, budget, sample] of [
      ["show FILE", 2.5, () => time("why", "show", file)],
      ["show FILE:LINE", 2.5, () => time("why", "show", `${file}:3`)],
      ["show COMMIT", 2.5, () => time("why", "show", "HEAD^")],
      ["blame, beyond git blame", 3, () => time("why", "blame", file) - time("blame", file)],
    ]) {
      report(`${name}, ${entries} entries`, inStarts(scratch, sample).median, "starts", budget);
    }
    scratch.remove();
  }
}
