// A repository with recorded history, recent sessions, and an agent's change waiting in the index.
import { statSync } from "node:fs";
import { SampleSession, Scratch } from "../scripts/scratch.mjs";
import { addOldSessions } from "./old-sessions.mjs";

/** Medians of real agent commits, rounded up; docs/performance.md says which. */
export const USUAL = { sessions: 7, transcriptMb: 1, files: 2, entries: 5, oldSessions: 200 };

const FUNCTIONS_IN_FILE = 60;
export const sourceFile = (number) => `src/part${number}.js`;

const functionText = (name) =>
  `export function ${name}(order) {\n  const ${name}Total = order.lines.reduce(sumPrices, 0);\n  return ${name}Total;\n}\n\n`;
const fileText = (number) =>
  Array.from({ length: FUNCTIONS_IN_FILE }, (_, at) => functionText(`price${number}x${at}`)).join("");

/** One turn that changes one function in each of the files, with the talk and tool output of a real one. */
export function workOn(session, files, at, word = "round") {
  session.prompt(`Totals of order kind ${at} drift by a cent on large carts. Make them ${word} once, at the end.`);
  for (const number of files) {
    const name = `price${number}x${at % FUNCTIONS_IN_FILE}`;
    session
      .say(
        `The issue is that \`${name}\` sums floating point prices. I ${word} the sum, because rounding each line compounds.`,
      )
      .edit(
        sourceFile(number),
        `  return ${name}Total;`,
        `  ${name}Total.${word}ToCents(order.currency, ${at});\n  return ${name}Total;`,
      );
  }
  session.call("Bash", { command: "npm test" }).say(`The totals now ${word} once, so that invoices add up.`);
}

/** Earlier turns about other files. As in real sessions, nine tenths of the bytes are tool output. */
export function padTo(session, megabytes) {
  const output = fileText(0).repeat(2);
  for (let turn = 0; turn === 0 || statSync(session.file).size < megabytes * 2 ** 20; turn++) {
    const file_path = `${session.cwd}/lib/other${turn % 50}.js`;
    session.prompt(`Find out why report ${turn} is slow, and fix it without changing its output.`);
    for (let read = 0; read < 3; read++) session.say("Let me read the file.").call("Read", { file_path }, output);
    session.call("Edit", { file_path, old_string: functionText("old"), new_string: functionText(`report${turn}`) });
    session
      .call("Bash", { command: "npm test 2>&1 | tail -20" })
      .say("The report was slow because it read each row twice.");
  }
}

export function createWorkload(size) {
  const scratch = new Scratch();
  const files = Array.from({ length: size.files }, (_, number) => number);
  for (const number of files) scratch.write(sourceFile(number), fileText(number));
  addOldSessions(scratch, size.oldSessions);
  scratch.commitEarlier("Start", 30 * 24 * 60);
  scratch.git("why", "init");

  // The history is recorded by git-why itself, in five commits.
  for (let commit = 0; commit < 5 && size.entries > 0; commit++) {
    const minutesAgo = (20 - commit) * 24 * 60;
    const past = new SampleSession(scratch, { minutesAgo });
    for (let turn = 0; turn < size.entries / 5; turn++)
      workOn(past, files, (commit * size.entries) / 5 + turn, "truncate");
    scratch.commitEarlier(`Truncate, part ${commit}`, minutesAgo - 60);
    past.expire();
  }

  for (let other = 1; other < size.sessions; other++) {
    const session = new SampleSession(scratch, { minutesAgo: other * 90 });
    padTo(session, USUAL.transcriptMb);
    session.expire();
  }
  scratch.git("commit", "-q", "--allow-empty", "-m", "Begin today's work");
  const session = size.sessions > 0 ? new SampleSession(scratch, { minutesAgo: 0 }) : undefined;
  if (session) {
    padTo(session, size.transcriptMb);
    workOn(session, files, 1);
  } else {
    for (const number of files) scratch.write(sourceFile(number), `${scratch.read(sourceFile(number))}// by hand\n`);
  }
  scratch.git("add", "-A");
  return { scratch, session };
}
