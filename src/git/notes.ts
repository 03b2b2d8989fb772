import { objectIds, readObjects } from "./objects.ts";
import { type GitPlace, gitText } from "./run.ts";

/** The text of each note under `ref`, by the hash of the commit that it is on. */
export async function readNotes(place: GitPlace, ref: string): Promise<Map<string, string>> {
  const rows = (await gitText(place, ["notes", `--ref=${ref}`, "list"])).split("\n").slice(0, -1);
  const blobs = await readObjects(
    place,
    rows.map((row) => row.split(" ")[0] ?? ""),
  );
  return new Map(rows.map((row, at) => [row.split(" ")[1] ?? "", blobs[at]?.content.toString() ?? ""]));
}

/** Replaces many notes in one commit. It fails, changing nothing, if the ref moves meanwhile. */
export async function writeNotes(
  place: GitPlace,
  ref: string,
  notes: Map<string, string>,
  subject: string,
): Promise<void> {
  if (notes.size === 0) return;
  const [parent] = await objectIds(place, [ref]);
  const committer = (await gitText(place, ["var", "GIT_COMMITTER_IDENT"])).trim();
  const data = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const input = [
    `commit ${ref}\ncommitter ${committer}\n${data(subject)}${parent ? `from ${parent}\n` : ""}`,
    ...[...notes].map(([commit, text]) => `N inline ${commit}\n${data(text)}`),
  ];
  await gitText(place, ["fast-import", "--quiet"], { input: input.join("") });
}
