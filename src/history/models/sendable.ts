import { findExclusions } from "../../capture/exclusions.ts";
import { forgottenTest } from "../../record/store.ts";
import { forEachChange } from "../changes.ts";
import type { History } from "../history.ts";
import type { Doc } from "../store/layout.ts";

/** Their whole content is a secret, which no rule can be trusted to find. */
export const KEY_FILE =
  /(?:^|\/)(?:\.env(?:rc|\..*)?|id_(?:rsa|dsa|ecdsa|ed25519)|\.netrc|\.npmrc|\.pypirc)$|\.(?:env|pem|key|p12|pfx)$/i;
const PATHS_AT_ONCE = 5000;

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
  forEachChange(history, ({ path, lineage }) => {
    lastNames.set(path, (lastNames.get(path) ?? new Set([path])).add(lineage.path));
  });
  const excludedAmong = (paths: string[]): string[] => [
    ...findExclusions(history.repo, paths).excluded,
    ...paths.filter((path) => KEY_FILE.test(path)),
  ];
  const all = [...lastNames.keys()];
  const excluded = new Set<string>();
  for (let at = 0; at < all.length; at += PATHS_AT_ONCE) {
    for (const name of excludedAmong(all.slice(at, at + PATHS_AT_ONCE))) excluded.add(name);
  }
  const path = (name: string): boolean => {
    const names = lastNames.get(name);
    return names ? ![...names].some((it) => excluded.has(it)) : excludedAmong([name]).length === 0;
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
