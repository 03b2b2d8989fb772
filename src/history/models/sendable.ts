import { handWritten } from "../../capture/exclusions.ts";
import type { Repo } from "../../git/repo.ts";
import { forgottenTest } from "../../record/store.ts";
import { forEachChange } from "../changes.ts";
import type { History } from "../history.ts";
import type { Doc } from "../store/layout.ts";

/** Their whole content is a secret, which no rule can be trusted to find. */
const KEY_FILE =
  /(?:^|\/)(?:\.env(?:rc|\..*)?|id_(?:rsa|dsa|ecdsa|ed25519)|\.netrc|\.npmrc|\.pypirc)$|\.(?:env|pem|key|p12|pfx)$/i;
/** A line of a PEM block. The diff of a replaced key lacks the BEGIN line that redaction knows it by. */
const ENCODED = /[A-Za-z0-9+/]{60}/;

/** What of a history may be shown to a model. */
export interface Sendable {
  path(path: string): boolean;
  /** Not one that changes only files that may not be sent, since its message is about them. */
  commit(commit: number): boolean;
  doc(doc: Doc): boolean;
}

/** A file that `.whyignore` names is kept back under its earlier names too. */
export async function sendableIn(history: History): Promise<Sendable> {
  const lastNames = new Map<string, Set<string>>();
  forEachChange(history, ({ path, lastPath }) => {
    lastNames.set(path, (lastNames.get(path) ?? new Set([path])).add(lastPath));
  });
  const allowed = sendablePaths(history.repo, [...lastNames.keys()]);
  const path = (name: string): boolean => {
    const names = lastNames.get(name);
    return names ? [...names].every((it) => allowed.has(it)) : sendablePaths(history.repo, [name]).size > 0;
  };
  const isForgotten = await forgottenTest(history.repo);
  return {
    path,
    commit(commit: number): boolean {
      const paths = history.pathsOf(commit);
      return paths.length === 0 || paths.some(path);
    },
    doc: ({ kind, id = "", path: own = "" }: Doc): boolean => kind !== "entry" || (!isForgotten(id) && path(own)),
  };
}

/** For the lines of a diff. The last line of a block is shorter, so it is known by the one before. */
export function withoutKeyLines(lines: readonly string[]): string[] {
  return lines.filter((line, at) => !ENCODED.test(line) && !ENCODED.test(lines[at - 1] ?? ""));
}

export function sendablePaths(repo: Repo, paths: readonly string[]): Set<string> {
  return handWritten(
    repo,
    paths.filter((path) => !KEY_FILE.test(path)),
  );
}
