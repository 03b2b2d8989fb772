import { BadReply, OverBudget } from "../../llm/model.ts";
import { isUserError } from "../../support/errors.ts";

/** How a paid job went. What is `done` is saved, whatever ended it. */
export interface JobReport {
  /** How many texts needed the model. */
  wanted: number;
  done: number;
  /** Those that got no usable reply. The next run tries them again. */
  failed: number;
  stopped: "budget" | "error" | null;
  error: { message: string; hint?: string } | null;
}

export interface Estimate {
  texts: number;
  inputTokens: number;
  outputTokens: number;
  /** Null when a price is not set. */
  dollars: number | null;
}

const MOST_BAD_IN_A_ROW = 5;

/**
 * Does `work` on each task, `atOnce` at a time. `work` saves its own result.
 * A bad reply costs only its task; anything else ends the job once the calls under way are back.
 */
export async function runTasks<Task>(
  tasks: AsyncIterable<Task> | Iterable<Task>,
  {
    wanted,
    atOnce,
    sizeOf,
    onProgress,
  }: { wanted: number; atOnce: number; sizeOf(task: Task): number; onProgress?(done: number, total: number): void },
  work: (task: Task) => Promise<void>,
): Promise<JobReport> {
  const report: JobReport = { wanted, done: 0, failed: 0, stopped: null, error: null };
  const running = new Set<Promise<unknown>>();
  let badInARow = 0;
  let fault: unknown;
  /** False if the budget has no room for it. */
  const attempt = async (task: Task): Promise<boolean> => {
    try {
      await work(task);
      report.done += sizeOf(task);
      badInARow = 0;
    } catch (error) {
      if (error instanceof OverBudget) return false;
      if (error instanceof BadReply) report.failed += sizeOf(task);
      if (!(error instanceof BadReply) || ++badInARow >= MOST_BAD_IN_A_ROW) report.stopped = "error";
      if (isUserError(error)) report.error = { message: error.message, hint: error.hint };
      else fault = error;
    }
    onProgress?.(report.done + report.failed, wanted);
    return true;
  };
  const putOff: Task[] = [];
  // Calls under way hold more of the budget than they will spend, so a task that did not fit is tried again alone.
  const catchUp = async (): Promise<void> => {
    await Promise.all(running);
    for (const task of putOff.splice(0)) if (!report.stopped && !(await attempt(task))) report.stopped = "budget";
  };
  for await (const task of tasks) {
    const started: Promise<unknown> = attempt(task).then(
      (fits) => running.delete(started) && (fits || putOff.push(task)),
    );
    running.add(started);
    if (running.size >= atOnce) await Promise.race(running);
    if (putOff.length > 0) await catchUp();
    if (report.stopped) break;
  }
  await catchUp();
  if (fault) throw fault;
  return report;
}
