import type { Settings } from "../../config/settings.ts";
import type { Repo } from "../../git/repo.ts";

/** Takes secrets and private paths out of a text. Everything that is recorded passes through one. */
export type Redact = (text: string) => string;

const HOME_FOLDER = /(?:\/Users|\/home|[A-Za-z]:\\+Users)[\\/]+[^\s\\/`'"]+/g;

export async function createRedactor(repo: Repo, settings: Settings): Promise<Redact> {
  const patterns = settings.redact.map((pattern) => new RegExp(pattern, "g"));
  return (text) =>
    patterns
      .reduce((rest, pattern) => rest.replace(pattern, "[redacted]"), text)
      .replaceAll(`${repo.root}/`, "")
      .replace(HOME_FOLDER, "~");
}
