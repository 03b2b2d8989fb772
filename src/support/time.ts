/** Git's own clock, so that a commit made with a set date finds the sessions of that day. */
export function currentTime(env: NodeJS.ProcessEnv): number {
  return parseGitDate(env.GIT_COMMITTER_DATE) ?? Date.now();
}

/** Git's raw form, `@1700000000 +0100`, or anything that `Date` reads, which takes in ISO 8601 and RFC 2822. */
export function parseGitDate(date: string | undefined): number | undefined {
  const seconds = /^(?:@(\d+)|(\d{9,}))(?: [+-]\d{4})?$/.exec(date?.trim() ?? "");
  const time = seconds ? Number(seconds[1] ?? seconds[2]) * 1000 : Date.parse(date ?? "");
  return Number.isNaN(time) ? undefined : time;
}

/** ISO 8601 in UTC, to the second. Spelled out, because `toISOString` first loads the time zones. */
export function utcTime(time: number): string {
  const date = new Date(time);
  const join = (parts: number[], mark: string): string => parts.map((part) => `${part}`.padStart(2, "0")).join(mark);
  const day = join([date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()], "-");
  return `${day}T${join([date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()], ":")}Z`;
}
