// Leads from an entry to the decisions behind it. Loaded only for entries that name a plan.
import { isAtOrBelow } from "../git/paths.ts";
import type { Repo } from "../git/repo.ts";
import { PLAN_KINDS, type PlanKind } from "../record/plan/places.ts";
import type { Decision, Plan } from "../record/plan/plan.ts";
import { readPlan } from "../record/plan/store.ts";
import { groupBy } from "../support/collections.ts";
import { messageOf } from "../support/errors.ts";

export interface LinkedPlan extends Pick<Plan, "name" | "kind" | "title" | "intent" | "rootCause" | "fix"> {
  /** Null when it is gone or cannot be read; `fault` then says why. */
  status: Plan["status"] | null;
  fault: string | null;
  /** Those made about these files, then those that name no file. */
  decisions: Decision[];
}

export type PlanFinder = (
  entries: readonly { path: string; attributes: Record<string, string> }[],
) => Promise<LinkedPlan[]>;

/** Reads each plan once: from the work tree, or else as `commit` has it. */
export function planFinder(repo: Repo, commit?: string): PlanFinder {
  const known = new Map<string, Plan | string>();
  const read = async (name: string): Promise<Plan | string> => {
    try {
      return (await readPlan(repo, name)) ?? (await readPlan(repo, name, commit ?? "HEAD")) ?? "it has been removed";
    } catch (error) {
      return messageOf(error);
    }
  };
  return async (entries) => {
    const linked: LinkedPlan[] = [];
    for (const kind of PLAN_KINDS) {
      for (const [name, own] of groupBy(entries, ({ attributes }) => attributes[kind])) {
        if (name === undefined) continue;
        const plan = known.get(name) ?? (await read(name));
        known.set(name, plan);
        linked.push(
          typeof plan === "string"
            ? unread(name, kind, plan)
            : about(
                plan,
                own.map(({ path }) => path),
              ),
        );
      }
    }
    return linked;
  };
}

/** The decisions that bear on `paths`, or all that were made. */
export function about(
  { name, kind, title, status, intent, rootCause, fix, decisions }: Plan,
  paths?: readonly string[],
): LinkedPlan {
  const made = decisions.filter(({ choice }) => choice !== null);
  const isAbout = (decision: Decision): boolean =>
    decision.paths.some((named) => paths?.some((path) => isAtOrBelow(path, named)));
  const chosen = paths ? [...made.filter(isAbout), ...made.filter((decision) => decision.paths.length === 0)] : made;
  return { name, kind, title, status, fault: null, intent, rootCause, fix, decisions: chosen };
}

function unread(name: string, kind: PlanKind, fault: string): LinkedPlan {
  return { name, kind, title: name, status: null, fault, intent: null, rootCause: null, fix: null, decisions: [] };
}
