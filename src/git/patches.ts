import { COMPARING, TEXT_SETTINGS } from "./diff.ts";
import { PINNED_LOG } from "./history.ts";
import { literalPathspecs, unquotePath } from "./paths.ts";
import { type GitPlace, gitText, PINNED_DIFF } from "./run.ts";

/** What a commit added to one file and took from it. For a merge, only what no parent has. */
export interface FilePatch {
  path: string;
  added: { number: number; text: string }[];
  removed: string[];
}

/** What each commit did to the files at or below `paths`. Commits that did nothing there are left out. */
export async function readPatches(
  place: GitPlace,
  hashes: readonly string[],
  paths: readonly string[],
): Promise<Map<string, FilePatch[]>> {
  if (hashes.length === 0) return new Map();
  const args = [
    ...[...PINNED_LOG, "--no-walk=unsorted", "--stdin", "--format=%x01%H", "--root", "--full-history"],
    ...["--patch", "--unified=0", "--text", "--find-renames", "--diff-merges=combined", ...PINNED_DIFF],
  ];
  const input = `${hashes.join("\n")}\n`;
  return parsePatches(await gitText(place, [...args, "--", ...literalPathspecs(paths)], { input }));
}

/** The same for what `tip`, or else the index, changes against `base`, or else HEAD. Binary files have none. */
export async function rangePatches(place: GitPlace, base?: string, tip?: string): Promise<FilePatch[]> {
  const sides = [...(tip ? [] : ["--cached"]), ...[base, tip].filter((side) => side !== undefined)];
  const output = await gitText(place, [...TEXT_SETTINGS, "diff", ...COMPARING, "--unified=0", ...sides, "--"]);
  return parsePatches(`\x01\n${output}`).get("") ?? [];
}

function parsePatches(output: string): Map<string, FilePatch[]> {
  const byCommit = new Map<string, FilePatch[]>();
  let patches: FilePatch[] = [];
  let patch: FilePatch = { path: "", added: [], removed: [] };
  // One column of signs for each parent; none in a file's header.
  let columns = 0;
  let number = 0;
  for (const line of output.split("\n")) {
    if (line.startsWith("\x01")) {
      patches = [];
      byCommit.set(line.slice(1), patches);
    } else if (line.startsWith("diff ")) {
      patch = { path: "", added: [], removed: [] };
      patches.push(patch);
      columns = 0;
    } else if (line.startsWith("@@")) {
      columns = line.indexOf(" ") - 1;
      number = Number(/ \+(\d+)/.exec(line)?.[1]);
    } else if (columns === 0) {
      const name = /^(?:---|\+\+\+) (?!\/dev\/null)(.*?)\t?$/.exec(line)?.[1];
      if (name) patch.path = unquotePath(name).slice("a/".length);
    } else if (line !== "" && !line.startsWith("\\")) {
      const signs = line.slice(0, columns);
      if (signs.includes("-")) patch.removed.push(line.slice(columns));
      else if (signs.includes(" ")) number++;
      else patch.added.push({ number: number++, text: line.slice(columns) });
    }
  }
  return byCommit;
}
