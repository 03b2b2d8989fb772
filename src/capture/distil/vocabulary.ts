// English words by what they show of a sentence. Looking words up is much cheaper than compiling more patterns.
import { fold } from "./cues.ts";
import type { Signals } from "./odds.ts";

const GROUPS = {
  trouble: `ambiguous awkward bloat bloated bloating brittle bug buggy bugs bypassed bypasses clunky collide collides
    collision complains conflicting conflicts corrupt corrupted corrupts costly dangerous deadlock deprecated difficult
    diverged drift dropped drops exceed exceeded exceeds expensive fragile gap gaps hard harder hidden hides impossible
    inaccurate inconsistency inefficient insecure insufficient invalid invisible lacked lacking loss masked messy minimal
    mismatch missed misses naive noisy obsolete odd omits omitted orphaned overflows overwrites overwrote problem problems
    regression risk risky skipped skipping sparse stalls stuck swallowed swallows tedious truncated ugly unable unbounded
    unclear undocumented unreachable unsafe untested vague verbose violates vulnerable wasted wasteful wastes weird worse`,
  careless: `accidentally always assumed assumes blindly every hardcodes manually regardless repeatedly twice
    unconditionally unexpectedly whole entire`,
  outcome: "caused causes causing creating forcing leading leaving making meaning means producing resulting triggering",
  concession: "although but despite even however still though whereas yet",
  denial: "cannot neither no none nor not nothing nowhere",
  former: "currently had originally previously today was were",
  supposed: "could may might would",
  need: "expect expected expects need needed needs require required requires should want wants",
  benefit: `accurate better clarity cleaner cleanest clearer compatibility consistency consistent easier easy faster
    maintainability parity readability readable reliable reusable robust safe safer safety simpler simplest testability
    testable useful`,
  aim: `allow allowing allows avoid avoiding avoids eliminate eliminates eliminating enables enabling ensure ensures
    ensuring gives goal keeping keeps lets prevent preventing prevents reduce reduces reducing stay stays`,
  since: "because since so",
  present: "new now",
  versioning: `amend branch commit commits committed committing gh merge merged pr prs push pushed pushing rebase staged
    ticket uncommitted untracked`,
  checking: `build builds check checked checking clean cleanly compile compiles confirm confirmed confirms green lint pass
    passed passes passing ran rerun run running succeeded successfully typecheck verification verified verify working works`,
  progress: `complete completed continue done finish finished first implement implementation implemented last next phase
    phases proceed ready remaining start starting step steps task tasks wait`,
  delegating: `agent agents background dispatching findings launch launched launching parallel plan review reviewer
    reviews skill spec spinning subagent subagents`,
  looking: `analyze context edit edits examine explore find found grep investigate know look looking patch patches picture
    read reading search see think understand`,
  speaker: "i i'd i'll i'm i've let let's me my",
  hearer: "please pls you you'd you're your",
  assent: "good great nice ok okay perfect sure thanks yeah yep yes",
};

export type Group = keyof typeof GROUPS;

const groupOf = new Map(
  Object.entries(GROUPS).flatMap(([group, words]) => words.split(/\s+/).map((word) => [word, group as Group] as const)),
);

/** A group counts 1 for one word and 1.5 for more. Code and quotations do not count. */
export function groupsIn(text: string): Partial<Signals<Group>> {
  const counts: Partial<Signals<Group>> = {};
  for (const word of fold(text).match(/`[^`]*`|"[^"]*"|\w+(?:['./-]\w+)*/g) ?? []) {
    const group = word.endsWith("n't") ? "denial" : groupOf.get(word);
    if (group) counts[group] = counts[group] ? 1.5 : 1;
  }
  return counts;
}
