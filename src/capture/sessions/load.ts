import type { Source } from "../../../providers/provider.ts";
import type { Session, Turn } from "../../../providers/session.ts";
import { codeOf, messageOf } from "../../support/errors.ts";
import { counted } from "../../support/text.ts";
import { assembleTurns } from "./assemble.ts";
import { type Block, chooseBlocks } from "./blocks.ts";
import { SessionCache } from "./cache.ts";
import { CachedSource, type Reading } from "./cached-source.ts";
import { namesRoot } from "./elsewhere.ts";
import { committingAgent, type FoundSession, type SessionRequest } from "./find.ts";
import { type StoredSession, withoutCopies } from "./forks.ts";
import { clueMatcher, cluesIn, editCluesIn } from "./relevance.ts";

interface Loading extends Reading {
  request: SessionRequest;
  problems: string[];
}

/** Reads the sessions that could have changed some repository-relative paths. Each is read once. */
export class SessionLoader {
  readonly problems: string[] = [];
  private readonly stored = new Map<FoundSession, StoredSession | undefined>();
  private readonly matches: (clues: string[]) => boolean;
  private readonly loading: Loading;

  /** Unless `cachesWords`, nothing that was said is written to the cache. */
  constructor(request: SessionRequest, paths: string[], cachesWords: boolean) {
    this.matches = clueMatcher(paths, request.roots);
    this.loading = {
      request,
      cachesWords,
      deadline: request.deadline,
      matters: (block): boolean => this.matches(block.clues),
      cache: new SessionCache(request.cacheDir),
      problems: this.problems,
    };
  }

  /** Those of `found` that bear on the paths, and the one that runs the commit. */
  async load(found: readonly FoundSession[]): Promise<Session[]> {
    const { request } = this.loading;
    const unread = found.filter((session) => !this.stored.has(session));
    for (const session of unread) this.stored.set(session, undefined);
    for (const [at, session] of unread.entries()) {
      const loaded = Date.now() > request.deadline ? "late" : await loadSession(session, this.loading);
      if (loaded === "late") {
        this.problems.push(`ran out of time with ${counted(unread.length - at, "session")} left to read`);
        break;
      }
      this.stored.set(session, loaded);
    }
    const edits = (turn: Turn): boolean => this.matches(editCluesIn(turn.steps));
    const bears = (turn: Turn): boolean => this.matches(cluesIn(turn.steps));
    const committer = committingAgent(request)?.sessionId;
    const stored = found.flatMap((session) => this.stored.get(session) ?? []);
    return withoutCopies(stored, bears).filter(
      ({ id, turns }) => id === committer || turns.findLast(edits) || turns.findLast(bears),
    );
  }
}

/** Half a session could credit the wrong turn, so one that the deadline cuts short gives nothing. */
async function loadSession(found: FoundSession, loading: Loading): Promise<StoredSession | "late" | undefined> {
  const { provider, tool, id } = found;
  const attempt = async <T>(source: Source, read: () => T | Promise<T>): Promise<T | undefined> => {
    try {
      return await read();
    } catch (error) {
      const gone = codeOf(error) === "ENOENT";
      if (!gone) loading.problems.push(`cannot read the ${tool} session in '${source.file}': ${messageOf(error)}`);
      return undefined;
    }
  };

  let near = found.sources.some((source) => !source.elsewhere);
  for (const source of found.sources) {
    near ||= (await attempt(source, () => namesRoot(source, loading.request.roots, loading))) === true;
  }
  if (!near) return undefined;

  const readable = new Map<CachedSource, Source>();
  for (const source of found.sources) {
    const cached = new CachedSource(provider, source, loading);
    await attempt(source, () => cached.refresh().then(() => readable.set(cached, source)));
    if (cached.stopped) return "late";
  }
  const running = provider.running?.(loading.request.env);
  const blocks = (): Block[][] => [...readable.keys()].map((cached) => cached.blocks);
  if (running?.sessionId !== id && !blocks().flat().some(loading.matters)) return undefined;

  const wanted = chooseBlocks(blocks(), loading.matters).chosen;
  for (const [cached, source] of readable) {
    await attempt(source, () => cached.recover(wanted));
    if (cached.stopped) return "late";
  }
  const { chosen, complete } = chooseBlocks(blocks(), loading.matters);
  if (!complete)
    loading.problems.push(`the ${tool} session ${id} has too much work on these files; only the latest was read`);
  const turns = assembleTurns(
    id,
    [...readable.keys()].map((cached) => cached.events(chosen)),
  );
  const last = turns.at(-1);
  if (last && running?.unattended && !running.sessionId && isCommitting(last)) last.mode = "autonomous";
  return { tool, id, turns, created: Math.min(...found.sources.map((source) => source.created ?? source.modified)) };
}

/** Older clients show that nobody is present only in the environment of the turn that commits. */
function isCommitting(turn: Turn): boolean {
  const step = turn.steps.at(-1);
  return step?.kind === "command" && step.outcome === "unknown" && /\bgit\b.*\bcommit\b/.test(step.text);
}
