import { digest } from "../../providers/support/digest.ts";
import { TRANSCRIPTS_DIR } from "./paths.ts";

/** One file of a transcript: messages `from` up to, but without, `to` of a turn. It is never added to. */
export interface Piece {
  /** The turn's date without its punctuation. */
  turn: string;
  from: number;
  to: number;
}

/** Where a session's conversation is kept. Ids come from outside, so an odd one is replaced by its digest. */
export function transcriptFolder(tool: string, session: string): string {
  const name = `${tool}-${session}`;
  return `${TRANSCRIPTS_DIR}/${/^[\w-]{1,120}$/.test(name) ? name : digest(name)}`;
}

export function turnStamp(date: string): string {
  return date.replace(/[^0-9TZ]/g, "");
}

export function pieceName({ turn, from, to }: Piece): string {
  return `${turn}-${`${from}`.padStart(4, "0")}-${`${to}`.padStart(4, "0")}.md`;
}

export function pieceOf(file: string): Piece | undefined {
  const [, turn, from, to] = /\/(\d{8}T\d{6}Z)-(\d+)-(\d+)\.md$/.exec(file) ?? [];
  return turn ? { turn, from: Number(from), to: Number(to) } : undefined;
}
