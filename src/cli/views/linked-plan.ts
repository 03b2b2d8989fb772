import type { LinkedPlan } from "../../explain/plans.ts";
import { KIND_NOUNS } from "../../record/plan/places.ts";
import { reasonLines } from "../../record/plan/words.ts";
import { counted } from "../../support/text.ts";
import type { Item } from "./outline.ts";

const MOST_DECISIONS = 5;

/** A plan beside the code that is linked to it. */
export function linkedPlanItem(plan: LinkedPlan): Item {
  const { name, kind, title, status, fault, intent, decisions } = plan;
  const hidden = decisions.length - MOST_DECISIONS;
  return {
    name: `${KIND_NOUNS[kind]} ${name}`,
    text: fault ?? `${title === name ? "" : `${title} `}(${status})`,
    details: [
      ...(intent ? [["Intent", intent] as [string, string]] : []),
      ...reasonLines({ ...plan, decisions: decisions.slice(0, MOST_DECISIONS) }),
      ...(hidden > 0
        ? [["More", `${counted(hidden, "decision")}; see 'git why plan show ${name}'`] as [string, string]]
        : []),
    ],
  };
}
