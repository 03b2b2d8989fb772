import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Writable } from "node:stream";
import { isatty } from "node:tty";
import { type Command, Option } from "commander";
import picocolors from "picocolors";
import type { Repo } from "../git/repo.ts";
import { pagerCommand, wantsColour } from "../git/terminal.ts";
import { writeOut } from "./print.ts";

export interface Style {
  paint: ReturnType<typeof picocolors.createColors>;
  /** The columns to wrap prose at. */
  width: number;
}

export interface OutputOptions {
  json?: boolean;
  color?: boolean | string;
}

const WIDEST = 100;

/** The options of every command that prints a report. */
export function withOutputOptions(command: Command): Command {
  return command
    .option("--json", "print JSON")
    .addOption(new Option("--color [when]", "colour the output").choices(["always", "never", "auto"]))
    .addOption(new Option("--no-color").hideHelp());
}

export async function styleFor(repo: Repo, { color }: OutputOptions): Promise<Style> {
  const onScreen = isatty(1) || repo.env.GIT_PAGER_IN_USE === "true";
  const capable = onScreen && repo.env.TERM !== "dumb" && !repo.env.NO_COLOR;
  const asked = color === "auto" ? capable : color === true || color === "always";
  const coloured = color === undefined ? await wantsColour(repo, capable) : asked;
  const columns = (isatty(1) && process.stdout.columns) || Number(repo.env.COLUMNS) || WIDEST;
  return { paint: picocolors.createColors(coloured), width: Math.min(Math.max(columns, 40), WIDEST) };
}

/** Prints text through git's pager when it goes to a terminal. Leaving the pager ends the work. */
export async function page(repo: Repo, chunks: Iterable<string> | AsyncIterable<string>): Promise<void> {
  const command = isatty(1) ? await pagerCommand(repo) : undefined;
  if (!command) {
    for await (const chunk of chunks) writeOut(chunk);
    return;
  }
  const env = { LESS: "FRX", LV: "-c", ...repo.env };
  const pager = spawn("sh", ["-c", command], { stdio: ["pipe", "inherit", "inherit"], env });
  const closed = once(pager, "close");
  pager.stdin.on("error", () => {});
  // Ctrl-C is the pager's to handle, and dying before it would leave the terminal in its mode.
  process.on("SIGINT", () => {});
  try {
    for await (const chunk of chunks) if (!(await delivered(pager.stdin, chunk))) break;
  } finally {
    pager.stdin.end();
    await closed;
  }
}

function delivered(stream: Writable, chunk: string): Promise<boolean> {
  return new Promise((resolve) => stream.write(chunk, (error) => resolve(!error)));
}
