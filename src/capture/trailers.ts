import type { Settings } from "../config/settings.ts";
import type { Repo } from "../git/repo.ts";
import { normalMode } from "../record/entry.ts";
import { FORGOTTEN_DIR } from "../record/paths.ts";
import { MODEL_WRITTEN, parseTrailers, TRAILER_KEYS, TRAILER_WIDTH, type Trailers } from "../record/trailers.ts";
import { oneLine } from "../support/text.ts";
import { fitLine } from "./distil/headline.ts";
import type { Summary } from "./distil/summary.ts";
import type { Attribution } from "./match/attribute.ts";
import type { StagedRecords } from "./records.ts";
import { createRedactor } from "./redact/redactor.ts";
import type { StagedChange } from "./staged.ts";

const CI_MARKER = /\[([^[\]]*\b(?:ci|skip|actions|azurepipelines|azp|travis|netlify|vercel|pages)\b[^[\]]*)\]/gi;
const ISSUE_LINK = /\bhttps?:\/\/\S+\/(?:issues|pull|merge_requests|work_items)\/(\d+)\S*/gi;
const TICKET_CLOSER =
  /\b((?:clos|resolv|complet)(?:e[sd]?|ing)|fix(?:e[sd]|ing)?|implement(?:s|ed|ing)?):?\s+(?:issue\s+)?([A-Z][A-Z\d]*-\d+)/gi;

/**
 * The trailers for a commit: the `earlier` ones of an amended commit, else new ones when an agent wrote part of it.
 * `committer` is the agent that runs the commit, if any.
 */
export function commitTrailers(
  committer: string | undefined,
  earlier: Trailers,
  settings: Settings,
  attributions: readonly Attribution[],
  summary: Summary | undefined,
): Trailers {
  if (settings.trailers === "off") return {};
  if (!summary) return earlier.Agent ? earlier : {};
  const { what, why } = summary;
  const autonomous = attributions.some(({ turn }) => turn.mode === "autonomous");
  const keepsMode = earlier.Mode && (!autonomous || normalMode(earlier.Mode) === "autonomous");
  const newMode = autonomous ? (settings.qac === 2 ? "auto" : "autonomous") : "hitl";
  return {
    Agent: committer ?? mainWriter(attributions),
    What: trailerValue("What", what),
    Why: trailerValue("Why", why),
    ...earlier,
    Mode: keepsMode ? earlier.Mode : newMode,
  };
}

/** What an amended commit keeps of its trailers: nothing if the amend takes back its entries, or forgets one. */
export async function earlierTrailers(
  repo: Repo,
  change: StagedChange,
  settings: Settings,
  records: StagedRecords,
): Promise<Trailers> {
  const forgets = change.records.sinceHead.some(({ path }) => path.startsWith(FORGOTTEN_DIR));
  if (!change.amend || forgets || records.isEmptied) return {};
  const earlier = change.head?.trailers ?? "";
  // A pattern may have been added since.
  return parseTrailers(settings.redact.length > 0 ? (await createRedactor(repo, settings))(earlier) : earlier);
}

/** Those of the amended commit that `trailers` replace or drop. Without an Agent they are a person's own. */
export function outdatedTrailers({ head }: StagedChange, trailers: Trailers): Trailers {
  const had = parseTrailers(head?.trailers ?? "");
  return Object.fromEntries(
    TRAILER_KEYS.filter((key) => had.Agent && had[key] !== trailers[key]).map((key) => [key, had[key]]),
  );
}

/** One line that fits, and that no forge or CI service takes for an instruction. */
export function trailerValue(key: string, text: string): string {
  let inert = oneLine(text);
  for (let last = ""; last !== inert; ) {
    last = inert;
    inert = inert.replace(CI_MARKER, (_, words: string) => `(${words.replace(/[\s_-]+/g, "/")})`);
  }
  inert = inert
    .replace(/\*+NO_CI\*+/gi, "NO_CI")
    .replace(/\bskip-checks:/gi, "skip-checks")
    .replace(ISSUE_LINK, "no. $1")
    .replace(/(\S?)(?:#|\bGH-)(\d+)\b/gi, (_, before: string, number: string) => {
      return `${before}${/\w/.test(before) ? " " : ""}no. ${number}`;
    })
    .replace(TICKET_CLOSER, "$1 ticket $2")
    .replace(/(^|[\s(])@(?=\w)/g, "$1");
  return fitLine(inert, TRAILER_WIDTH - `${key}: `.length);
}

/** The same for a model's words, which are marked as such within the line. */
export function modelTrailerValue(key: string, text: string | undefined): string | undefined {
  const value = text && trailerValue(key + MODEL_WRITTEN, text);
  return value && value + MODEL_WRITTEN;
}

function mainWriter(attributions: readonly Attribution[]): string | undefined {
  const lines = new Map<string, number>();
  for (const { session, added, removed } of attributions) {
    lines.set(session.tool, (lines.get(session.tool) ?? 0) + Math.max(1, added.length || removed.length));
  }
  return [...lines].sort((a, b) => b[1] - a[1])[0]?.[0];
}
