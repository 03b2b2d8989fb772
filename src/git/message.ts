import { type GitPlace, gitText, tryGit } from "./run.ts";

/** Git matches `trailer.*` settings by prefix, so one for Model would rename Mode. */
const NO_SETTINGS = {
  GIT_DIR: "/dev/null",
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_CONFIG_PARAMETERS: undefined,
  GIT_CONFIG_COUNT: undefined,
};
const AUTOMATIC_MARKS = [..."#;@!$%^&|:"];

/** The trailer block of a message that is being committed, one unfolded trailer to a line. */
export async function messageTrailers(place: GitPlace, message: Buffer): Promise<string[]> {
  const mark = await commentMark(place, message.toString());
  const args = ["-c", `core.commentChar=${mark}`, "interpret-trailers", "--parse", "--no-divider"];
  return (await gitText(place, args, { input: message, env: NO_SETTINGS })).split("\n").slice(0, -1);
}

async function commentMark(place: GitPlace, message: string): Promise<string> {
  const { stdout } = await tryGit(place, ["config", "--get-regexp", "^core\\.comment(char|string)$"]);
  const mark = / (.+)\n$/.exec(stdout.toString())?.[1] ?? "#";
  if (mark.toLowerCase() !== "auto") return mark;
  // Git chose one that starts no line of the message itself, and does not say which.
  const lines = message.trimEnd().split("\n");
  const last = lines.find((line) => /^. -+ >8 -+/.test(line)) ?? lines.at(-1);
  const isUnused = (it: string): boolean => !lines.some((line) => line.startsWith(it));
  return AUTOMATIC_MARKS.find((it) => last?.startsWith(it)) ?? AUTOMATIC_MARKS.find(isUnused) ?? "#";
}
