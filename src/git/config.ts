import { type GitPlace, gitFailure, gitText, tryGit } from "./run.ts";

/** Every value of each key, in git's order. Keys are lower case; a key without `=` has the value "true". */
export type ConfigValues = Map<string, string[]>;

export function configQuery(pattern: string): string[] {
  return ["config", "--null", "--get-regexp", pattern];
}

/** The user's own settings whose keys match `pattern`, from every scope. */
export function readConfig(place: GitPlace, pattern: string): Promise<ConfigValues> {
  return query(place, configQuery(pattern));
}

/** Parses text in git's config format. Includes are not followed, as the text may come from a clone. */
export function parseConfig(place: GitPlace, text: string): Promise<ConfigValues> {
  return query(place, ["config", "--null", "--file", "-", "--no-includes", "--list"], text);
}

async function query(place: GitPlace, args: string[], input?: string): Promise<ConfigValues> {
  const result = await tryGit(place, args, { input });
  const noSuchKey = result.code === 1;
  if (result.code !== 0 && !noSuchKey) throw gitFailure(args, result.stderr);
  const values: ConfigValues = new Map();
  for (const record of result.stdout.toString().split("\0").slice(0, -1)) {
    const keyEnd = record.indexOf("\n");
    const key = keyEnd < 0 ? record : record.slice(0, keyEnd);
    values.set(key, [...(values.get(key) ?? []), keyEnd < 0 ? "true" : record.slice(keyEnd + 1)]);
  }
  return values;
}

/** Sets one key in a file of git's config format. Its other lines and comments stay. */
export async function setInConfigFile(place: GitPlace, file: string, key: string, value: string): Promise<void> {
  await gitText(place, ["config", "--file", file, "--replace-all", key, value]);
}

/** Sets one key in this clone's own config. */
export async function setInOwnConfig(place: GitPlace, key: string, value: string): Promise<void> {
  await gitText(place, ["config", "--local", "--replace-all", key, value]);
}
