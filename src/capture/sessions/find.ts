import type { Provider, Source } from "../../../providers/provider.ts";
import { messageOf } from "../../support/errors.ts";

export interface SessionRequest {
  /** This work tree first, then the repository's other worktrees. Absolute, with forward slashes. */
  roots: string[];
  /** The home folder and the agents' settings come from here only. */
  env: NodeJS.ProcessEnv;
  /** Plugins, then the built-in ones. */
  providers: Provider[];
  /** Sessions launched in, below or above a root count if modified since then. */
  since: number;
  /** Later than `since`. Sessions launched anywhere else count if modified since then; the running one always does. */
  elsewhereSince: number;
  /** May be missing, damaged, read-only or deleted at any time. Without one, nothing is kept. */
  cacheDir?: string;
  /** Past this value of `Date.now()`, reading stops, keeps its progress in the cache and reports a problem. */
  deadline: number;
}

export interface FoundSession {
  provider: Provider;
  tool: string;
  id: string;
  /** The main one of its files. */
  file: string;
  /** The latest change to any of them. */
  modified: number;
  sources: Source[];
}

/** The recent sessions of all agents, newest first. Reads no conversation. */
export async function findSessions(request: SessionRequest): Promise<{ found: FoundSession[]; problems: string[] }> {
  const { roots, env, since, elsewhereSince, providers } = request;
  const found = new Map<string, FoundSession>();
  const problems: string[] = [];
  for (const provider of providers) {
    const report = (problem: string): void => void problems.push(`cannot list ${provider.name} sessions: ${problem}`);
    try {
      for (const source of await provider.find({ roots, env, since, elsewhereSince, report })) {
        const tool = provider.name;
        const { sessionId: id, file, modified } = source;
        const session = found.get(`${tool} ${id}`) ?? { provider, tool, id, file, modified, sources: [] };
        found.set(`${tool} ${id}`, session);
        session.sources.push(source);
        session.modified = Math.max(session.modified, modified);
      }
    } catch (error) {
      report(messageOf(error));
    }
  }
  return { found: [...found.values()].sort((a, b) => b.modified - a.modified), problems };
}

/** The agent whose shell this is. */
export function committingAgent({ env, providers }: SessionRequest): { tool: string; sessionId?: string } | undefined {
  for (const provider of providers) {
    const running = provider.running?.(env);
    if (running) return { tool: provider.name, sessionId: running.sessionId };
  }
  return undefined;
}
