import { isatty } from "node:tty";
import { writeError } from "./print.ts";

const BAR_WIDTH = 24;
const REDRAW_MS = 100;

export interface Progress {
  update(done: number, total: number): void;
  end(): void;
}

/** A bar on stderr, drawn only when that is a terminal or when `forced`. */
export function progressBar(label: string, forced?: boolean): Progress {
  const shown = forced ?? isatty(2);
  let drawn = 0;
  return {
    update(done: number, total: number): void {
      if (!shown || Date.now() - drawn < REDRAW_MS) return;
      drawn = Date.now();
      const bar = "#".repeat(Math.floor((BAR_WIDTH * done) / Math.max(total, done, 1))).padEnd(BAR_WIDTH, "-");
      writeError(`\r${label} [${bar}] ${done}/${total}`);
    },
    end(): void {
      if (drawn) writeError(`\r${" ".repeat(label.length + BAR_WIDTH + 20)}\r`);
    },
  };
}
