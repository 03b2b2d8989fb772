import { join } from "node:path";
import { simpleGit } from "simple-git";
import type { Repo } from "./repo.ts";

export interface Remote {
  name: string;
  /** Where a push goes, without any user name, password or token. */
  url: string;
}

export async function listRemotes(repo: Repo): Promise<Remote[]> {
  const git = simpleGit({
    baseDir: join(repo.root, repo.prefix),
    allowEnvironment: Object.keys(repo.env).filter((name) => /^GIT_(DIR$|WORK_TREE$|CONFIG_)/.test(name)),
  });
  const remotes = await git.getRemotes(true);
  return remotes.map(({ name, refs }) => ({ name, url: withoutCredentials(refs.push || refs.fetch) }));
}

function withoutCredentials(url: string): string {
  if (url.includes("://")) return url.replace(/:\/\/.*@/, "://").replace(/[?#].*/, "");
  return url.replace(/^[^/]*@(?=[^/]*:)/, "");
}
