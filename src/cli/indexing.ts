import type { Watcher } from "../history/update.ts";
import { note } from "./print.ts";
import { type Progress, progressBar } from "./progress.ts";

/** Shows how the index is brought up to date. */
export function watchIndexing(label: string = "Indexing commits", forced?: boolean): Watcher & { end(): void } {
  let bar: Progress | undefined;
  return {
    onNote: note,
    onProgress(done: number, total: number): void {
      bar ??= progressBar(label, forced);
      if (done < total) bar.update(done, total);
      else bar.end();
    },
    end: () => bar?.end(),
  };
}
