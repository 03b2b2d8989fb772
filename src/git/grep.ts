import { type GitPlace, tryGit } from "./run.ts";

/** The lines that hold `text` in the files below `folder`: those of `commits`, or else of the index. */
export async function grepFiles(
  place: GitPlace,
  text: string,
  folder: string,
  commits: readonly string[] = [],
): Promise<{ file: string; line: string }[]> {
  const settings = ["lineNumber", "column", "fullName"].flatMap((name) => ["-c", `grep.${name}=false`]);
  const options = ["--no-color", "--no-recurse-submodules", "--text", "-z", "--fixed-strings", "-e", text];
  const { stdout } = await tryGit(place, [
    ...settings,
    "grep",
    ...(commits.length > 0 ? [] : ["--cached"]),
    ...options,
    ...commits,
    "--",
    folder,
  ]);
  return [...stdout.toString().matchAll(/([^\0]+)\0(.*)\r?\n/g)].map(([, file = "", line = ""]) => ({
    file: commits.length > 0 ? file.replace(/^\w+:/, "") : file,
    line,
  }));
}
