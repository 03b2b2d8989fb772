import type { Attribution } from "./attribute.ts";

/**
 * Git takes a small file that was moved and changed for a deletion and a new file. Where one step did
 * both, the pair becomes a rename: `moves` are those, and the deletion loses its attribution.
 */
export function withUnseenMoves(
  all: readonly Attribution[],
  root: string,
): { attributions: Attribution[]; moves: [from: string, to: string][] } {
  const deletions = new Map(
    all.filter(({ file }) => file.status === "deleted").map((it) => [`${root}/${it.file.path}`, it]),
  );
  const moves: [string, string][] = [];
  const merged = new Set<Attribution>();
  const attributions = all.map((attribution): Attribution => {
    const { file, steps } = attribution;
    const move = file.status === "added" ? steps.find((step) => step.kind === "edit" && step.movedFrom) : undefined;
    const deletion = move?.kind === "edit" ? deletions.get(move.movedFrom ?? "") : undefined;
    if (!move || !deletion?.steps.includes(move)) return attribution;
    merged.add(deletion);
    moves.push([deletion.file.path, file.path]);
    return { ...attribution, moved: true, file: { ...file, status: "renamed", oldPath: deletion.file.path } };
  });
  return { attributions: attributions.filter((attribution) => !merged.has(attribution)), moves };
}
