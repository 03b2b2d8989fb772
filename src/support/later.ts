// Ways to put work where it costs a commit least.

/** Git works on it while Node does something else. If it fails, that counts only where it is awaited. */
export function ahead<T>(answer: Promise<T>): Promise<T> {
  answer.catch(() => undefined);
  return answer;
}

/** Lets what was begun `ahead` take its next step. */
export function letOthersRun(): Promise<void> {
  return new Promise((resume) => setImmediate(resume));
}

/** `compute`, run when its value is first needed. */
export function once<Value extends object>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}
