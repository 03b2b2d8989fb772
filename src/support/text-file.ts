import { placeInside, readIfPresent, removeWithEmptyFolders, replaceFile, statIfPresent } from "./files.ts";
import { decodeWhole } from "./text.ts";

/** A file of the work tree that keeps its line ends, byte-order mark and permissions when it is written. */
export class TextFile {
  /** Empty if there is no such file. */
  readonly text: string;
  private readonly place: string;
  private readonly bytes: Buffer | undefined;

  constructor(
    private readonly repo: { root: string },
    path: string,
  ) {
    this.place = placeInside(repo.root, path);
    this.bytes = readIfPresent(this.place);
    this.text = this.bytes ? decodeWhole(this.bytes, path) : "";
  }

  /** An empty text removes it. */
  write(text: string): void {
    if (text === "") return void removeWithEmptyFolders(this.repo.root, this.place);
    const mark = this.bytes?.toString("utf8", 0, 3) === "\uFEFF" ? "\uFEFF" : "";
    const mode = statIfPresent(this.place)?.mode;
    replaceFile(this.place, mark + this.withLineEnds(text), mode && mode & 0o777);
  }

  /** A file may mix them, so the lines before and after the edit each keep their own. */
  private withLineEnds(text: string): string {
    const ends =
      this.bytes
        ?.toString("latin1")
        .replaceAll("\0", "")
        .match(/\r\n?|\n/g) ?? [];
    const [old, lines] = [this.text.split("\n"), text.split("\n")];
    let same = 0;
    while (same < ends.length && old[same] === lines[same]) same++;
    const grown = lines.length - old.length;
    const endOf = (at: number): string => ends[at < same ? at : Math.max(at - grown, same)] ?? ends.at(-1) ?? "\n";
    return lines.map((line, at) => (at < lines.length - 1 ? line + endOf(at) : line)).join("");
  }
}
