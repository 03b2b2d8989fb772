import { type GitPlace, tryGit } from "./run.ts";

/** The lines that hold `text` in the index's files below `folder`. */
export async function grepFiles(
  place: GitPlace,
  text: string,
  folder: string,
): Promise<{ file: string; line: string }[]> {
  const settings = ["lineNumber", "column", "fullName"].flatMap((name) => ["-c", `grep.${name}=false`]);
  const options = ["--cached", "--no-color", "--no-recurse-submodules", "--text", "-z", "--fixed-strings", "-e", text];
  const { stdout } = await tryGit(place, [...settings, "grep", ...options, "--", folder]);
  return [...stdout.toString().matchAll(/([^\0]+)\0(.*)\r?\n/g)].map(([, file = "", line = ""]) => ({ file, line }));
}
