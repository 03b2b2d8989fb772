import { type GitPlace, gitText } from "./run.ts";

/** The trailer block of a message that is being committed, one unfolded trailer to a line. */
export async function messageTrailers(place: GitPlace, message: Buffer): Promise<string[]> {
  const args = ["-c", "trailer.separators=:", "interpret-trailers", "--parse", "--no-divider"];
  return (await gitText(place, args, { input: message })).split("\n").slice(0, -1);
}
