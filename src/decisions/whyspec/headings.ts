import { keyOf } from "../../record/plan/outline.ts";
import { HEADINGS } from "../../record/plan/plan.ts";

/** WhySpec's files and their sections in order, each with our heading where that differs. */
export const DOCUMENTS: Record<string, { label: string; sections: [theirs: string, ours?: string][] }> = {
  "intent.md": {
    label: "Intent",
    sections: [
      ["Why This Change Exists", HEADINGS.intent],
      ["What It Enables"],
      ["Decisions to Make", HEADINGS.planned],
      ["Constraints"],
      ["Success Looks Like"],
      ["Assumptions"],
    ],
  },
  "design.md": {
    label: "Design",
    sections: [
      ["Approach"],
      ["Trade-off Matrix"],
      ["Architecture"],
      ["Questions to Resolve", HEADINGS.questions],
      ["Risks & Unknowns", HEADINGS.risks],
      ["Dependencies"],
    ],
  },
  "tasks.md": { label: "Tasks", sections: [["Verification"], ["Tasks"]] },
  "debug.md": {
    label: "Debug",
    sections: [
      ["Symptoms"],
      ["Hypotheses"],
      ["Investigation", HEADINGS.evidence],
      ["Root Cause", HEADINGS.rootCause],
      ["Fix"],
      ["Prevention"],
      ["Related Contexts"],
    ],
  },
};

export const CONTEXT_FILE = /^ctx_[a-z0-9]+\.md$/;

export function ourHeading(theirs: string): string {
  const sections = Object.values(DOCUMENTS).flatMap((document) => document.sections);
  return sections.find(([title]) => keyOf(title) === keyOf(theirs))?.[1] ?? theirs;
}
