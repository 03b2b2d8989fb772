import { join } from "node:path";
import { crc32 } from "node:zlib";
import { homeOf } from "../../providers/support/paths.ts";
import { mailmapped } from "../git/ancestry.ts";
import { readConfig } from "../git/config.ts";
import { cacheDir } from "../git/repo.ts";
import { readIfPresent, replaceFile, statIfPresent } from "../support/files.ts";
import type { History } from "./history.ts";

/** Each of `history.authors` as `.mailmap` spells it. Git's answer is kept, as asking is a tenth of a query's time. */
export async function mappedAuthors({ repo, authors }: History): Promise<readonly string[]> {
  const home = homeOf(repo.env);
  const configs = [
    `${repo.commonDir}/config`,
    `${home}/.gitconfig`,
    `${repo.env.XDG_CONFIG_HOME || `${home}/.config`}/git/config`,
  ];
  const inputs = [`${repo.root}/.mailmap`, ...configs].map((file) => {
    const stats = statIfPresent(file);
    return `${stats?.ino} ${stats?.size} ${stats?.ctimeMs}`;
  });
  const file = join(cacheDir(repo), "authors");
  const stampOf = (text: string): string => `${crc32(authors.join("\n"))} ${crc32(text)} ${inputs.join(" ")}`;
  const kept = readIfPresent(file)?.toString() ?? "";
  const [stamp, text] = [kept.slice(0, kept.indexOf("\n")), kept.slice(kept.indexOf("\n") + 1)];
  if (stamp === stampOf(text)) return text.split("\n");
  const mapped = await mailmapped(repo, authors);
  // A map that is kept elsewhere could change unseen.
  if (authors.length === 0 || (await readConfig(repo, "^mailmap\\.")).size > 0) return mapped;
  try {
    replaceFile(file, `${stampOf(mapped.join("\n"))}\n${mapped.join("\n")}`);
  } catch {
    // Reading works with .git read-only.
  }
  return mapped;
}
