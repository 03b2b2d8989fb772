import type { SessionEvent } from "../../../providers/provider.ts";
import { type ChangedFile, pathsOf } from "../../git/diff.ts";
import { holdsCode } from "../match/activity.ts";
import { manifestChangedBy } from "../match/effects.ts";

/** A path as a plan sets it off: in a code span, or alone after a label. */
const NAMED_PATH = /(?<=`|: )[\w./-]{1,200}\.\w{1,8}(?=[`:\n])/g;

/**
 * Clues to the files that some events may have changed: the path of an edit, which has a slash, or
 * the last name in a word of a shell command, which has none and may have a `*`. All are lower case.
 */
export function cluesIn(events: SessionEvent[]): string[] {
  const clues = new Set<string>();
  const addPath = (path: string): unknown => clues.add(`/${path}`.toLowerCase());
  for (const event of events) {
    if (event.kind === "edit") {
      addPath(event.path);
      if (event.movedFrom) addPath(event.movedFrom);
      if (holdsCode(event)) for (const path of event.added.match(NAMED_PATH) ?? []) addPath(path);
    } else if (event.kind === "command") {
      if (!onlyReads(event.text)) for (const name of namesIn(event.text)) clues.add(name);
      for (const change of event.changes ?? []) addPath(change.path);
    } else if (event.kind === "result") for (const change of event.changes ?? []) addPath(change.path);
    else if (event.kind === "changes") for (const path of event.paths) addPath(path);
  }
  return [...clues];
}

/** The clue that points at every file. */
export const ANY_FILE = "*";

/** Only those of the edits. They are much quicker to find than those of commands, and mostly enough. */
export function editCluesIn(events: SessionEvent[]): string[] {
  return cluesIn(events.filter(({ kind }) => kind === "edit"));
}

const HARMLESS_REDIRECT = /\d?>&\d|[\d&]?>\s*\/dev\/null/g;
const QUOTED = /'[^']*'|"(?:[^"\\]|\\.)*"/g;
const READER =
  /^\s*(?:$|(?:cd|pwd|ls|cat|head|tail|nl|wc|grep|rg|echo|which|tree|diff|true|sleep|sed -n|go (?:test|vet|build|list|doc)|gh (?:api|run|issue|pr (?:view|diff|list|checks|create))|git (?:status|diff|log|show|add|commit|push|fetch|branch|blame|grep|rev-parse|ls-files|merge-base))(?:\s|$))/;
const WRITING_OPTION = /\s(?:-i|-o|--in-place|--output|-?-update)\b/;

/** Most commands only look, and would make every session bear on every file. */
function onlyReads(command: string): boolean {
  const bare = command.replace(QUOTED, "''").replace(HARMLESS_REDIRECT, "");
  if (/[>`(]/.test(bare)) return false;
  return bare
    .split(/[;&|\n]+/)
    .every((part) => READER.test(part) && (/^\s*(?:grep|rg) /.test(part) || !WRITING_OPTION.test(part)));
}

const EXPANSION = /\$\{?\w+\}?|\{[^\s{}]*,[^\s{}]*\}|\[[\w!^-]{1,20}\](?=\S*\.\w)|\?/g;
const WORD = /[^\s"'`=<>|&;:,(){}[\]]+/g;
/** Programs that take the names of their files from elsewhere. */
const NAMES_NOTHING = /\b(?:xargs|patch|git (?:apply|am|stash|cherry-pick|revert))\b/;

function namesIn(command: string): string[] {
  const words = command.toLowerCase().replace(EXPANSION, "*").match(WORD) ?? [];
  const manifests = words.flatMap((word, at) => manifestChangedBy(word, words[at + 1] ?? "")?.toLowerCase() ?? []);
  return [...words.map(lastName), ...manifests, ...(NAMES_NOTHING.test(command) ? [ANY_FILE] : [])];
}

function lastName(word: string): string {
  const name = word.split(/[\\/]/).findLast((part) => !/^[.*]*$/.test(part));
  return name ?? (/[.*]/.test(word) ? "*" : "");
}

/** A new file may have been written in another folder, so its bare name counts too. */
export function pathsToLookFor(files: readonly ChangedFile[]): string[] {
  const names = files.flatMap(({ path, status }) => (status === "added" ? path.slice(path.lastIndexOf("/") + 1) : []));
  return [...pathsOf(files), ...names];
}

/** Gives a test of whether any of some clues could point at one of the repository-relative paths. */
export function clueMatcher(paths: string[], roots: string[]): (clues: string[]) => boolean {
  const staged = new Set(paths.map((path) => path.toLowerCase()));
  const segments = [...staged].flatMap((path) => path.split("/"));
  const rootNames = roots.map((root) => root.slice(root.lastIndexOf("/") + 1).toLowerCase());
  // A name with spaces or quotes reaches a command in pieces.
  const names = new Set([...new Set([...segments, ...rootNames])].flatMap((name) => name.match(WORD) ?? []));
  const answers = new Map<string, boolean>();
  const matchesGlob = (glob: string): boolean => {
    const start = glob.slice(0, glob.indexOf("*"));
    const end = glob.slice(glob.lastIndexOf("*") + 1);
    const answer = answers.get(glob) ?? [...names].some((name) => name.startsWith(start) && name.endsWith(end));
    answers.set(glob, answer);
    return answer;
  };
  // By its ending, since a session may reach a root through a symbolic link.
  const matchesPath = (path: string): boolean => {
    for (let at = 0; at >= 0; at = path.indexOf("/", at + 1)) if (staged.has(path.slice(at + 1))) return true;
    return false;
  };
  return (clues) =>
    staged.size > 0 &&
    clues.some((clue) =>
      clue[0] === "/" ? matchesPath(clue) : clue.includes("*") ? matchesGlob(clue) : names.has(clue),
    );
}
