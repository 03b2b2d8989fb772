import { removeWithEmptyFolders } from "../capture/apply.ts";
import type { Repo } from "../git/repo.ts";
import { placeInside, readIfPresent, replaceFile, statIfPresent } from "../support/files.ts";
import { decodeText } from "../support/text.ts";

/** A file of the work tree that keeps its line ends, byte-order mark and permissions when it is written. */
export class TextFile {
  /** Empty if there is no such file. */
  readonly text: string;
  private readonly place: string;
  private readonly bytes: Buffer | undefined;

  constructor(
    private readonly repo: Repo,
    path: string,
  ) {
    this.place = placeInside(repo.root, path);
    this.bytes = readIfPresent(this.place);
    this.text = this.bytes ? decodeText(this.bytes) : "";
  }

  /** An empty text removes it. */
  write(text: string): void {
    if (text === "") return void removeWithEmptyFolders(this.repo, this.place);
    const mark = this.bytes?.toString("utf8", 0, 3) === "\uFEFF" ? "\uFEFF" : "";
    const mode = statIfPresent(this.place)?.mode;
    replaceFile(
      this.place,
      mark + (this.bytes?.includes("\r") ? text.replaceAll("\n", "\r\n") : text),
      mode && mode & 0o777,
    );
  }
}
