import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { exampleOf, GROUPS } from "../../src/cli/help.ts";
import { createProgram } from "../../src/cli/run.ts";
import { projectRoot, Sandbox } from "../support/sandbox.ts";
import { twoCommits } from "../support/shop.ts";

const NAMES = readdirSync(join(projectRoot, "src/cli/commands")).map((file) => basename(file, ".ts"));
const definitions = await Promise.all(
  NAMES.map(async (name) => (await import(`../../src/cli/commands/${name}.ts`)).define),
);
const everyCommand = (program) => program.commands.flatMap((command) => [command, ...command.commands]);

test("the help is grouped, with one line for each command", () => {
  const { stdout } = Sandbox.create().why("-h");
  const listed = [...stdout.matchAll(/^([A-Z][\w ]+):\n((?: {2}[a-z].*\n)+)/gm)].map(([, heading, rows]) => [
    heading,
    rows.match(/(?<=^ {2})\S+/gm),
  ]);
  expect(listed).toEqual(Object.entries(GROUPS));
  expect(Object.values(GROUPS).flat().sort()).toEqual(NAMES.toSorted());
  expect(stdout.split("\n").filter((line) => line.length > 80)).toEqual([]);
});

test("every command has an example that it accepts, in its help and in the manual", () => {
  const manual = readFileSync(join(projectRoot, "man/man1/git-why.1"), "utf8")
    .replaceAll("\\-", "-")
    .replaceAll("\\(aq", "'");
  for (const example of everyCommand(createProgram(definitions)).map(exampleOf)) {
    const program = createProgram(definitions);
    const reached = [];
    for (const command of everyCommand(program))
      if (command.commands.length === 0) command.action(() => void reached.push(command));
    program.parse(example.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", "")));
    expect(reached, example).toHaveLength(1);
    expect(manual).toContain(example);
  }
  expect(Sandbox.create().why("plan", "decide", "-h").stdout).toContain("Example:\n  git why plan decide 1 ");
});

test("one flag means one thing", () => {
  const meanings = everyCommand(createProgram(definitions)).flatMap(({ options }) =>
    options.flatMap(({ short, long }) => (short && long ? `${short} ${long}` : [])),
  );
  // As in git itself, -n counts in the commands that list, and rehearses in those that write.
  expect([...new Set(meanings)].sort()).toEqual(["-m --message", "-n --dry-run", "-n --max-count", "-o --output"]);
});

test.each([
  ["outside a repository", () => Sandbox.create().at("../home")],
  ["in an empty one", () => Sandbox.create()],
  ["in a subfolder", () => twoCommits().box.at("src")],
])("with no arguments, %s, each command works or says what is wrong", (where, make) => {
  const box = make();
  mkdirSync(box.root, { recursive: true });
  for (const name of NAMES) {
    const { status, stdout, stderr } = box.why(name);
    const said = `${name}: ${status} ${stderr}`;
    if (status === 0) expect(stdout + stderr || name === "mcp", said).toBeTruthy();
    else if (name !== "doctor" || stderr) expect(said).toMatch(/^\S+: [12] git-why: [^A-Z\n].*\n(?:hint: .*\n)?$/);
    expect(stderr, said).not.toMatch(/fatal:|ENOENT|undefined|\n +at /);
    if (where === "outside a repository" && status === 1) expect(said).toContain("not inside a git work tree");
  }
});
