import type { Finding } from "../../checks/check.ts";
import type { Detection } from "../../checks/committer.ts";
import type { CheckResult } from "../../checks/run.ts";
import { counted, oneLine, stripControls } from "../../support/text.ts";
import type { Style } from "../terminal.ts";
import { annotation } from "./annotations.ts";

const MOST_FINDINGS = 50;
const INDENT = "  ";

export function committerName({ committer, agent }: Pick<Detection, "committer" | "agent">): string {
  return { human: "a person", agent: agent ? `an agent (${agent})` : "an agent", ci: "CI" }[committer];
}

/** All that an agent needs to repair it: file, line, rule, reason and fix. */
export function resultView(
  { name, status, note, findings, output, reason, fix }: CheckResult,
  paint: Style["paint"],
): string {
  const colour = { passed: paint.green, skipped: paint.dim, warned: paint.yellow, failed: paint.red }[status];
  const details = [
    ...findings.slice(0, MOST_FINDINGS).map((finding) => oneLine(`${placeOf(finding)}: ${finding.message}`)),
    ...(findings.length > MOST_FINDINGS ? [`and ${findings.length - MOST_FINDINGS} more`] : []),
    // The bar keeps a command's words from passing for ours, or for a CI service's commands.
    ...(output
      ? stripControls(output)
          .split("\n")
          .map((line) => `| ${line}`.trimEnd())
      : []),
    ...(reason ? [`reason: ${oneLine(reason)}`] : []),
    ...(fix ? [`fix: ${oneLine(fix)}`] : []),
  ];
  const heading = `${colour(status.padEnd(8))}${paint.bold(name)}${note ? `: ${oneLine(note)}` : ""}`;
  return `${[heading, ...details.map((line) => INDENT + line)].join("\n")}\n`;
}

export function tally(results: readonly CheckResult[]): string {
  const counts = (["failed", "warned", "passed", "skipped"] as const).flatMap((status) => {
    const count = results.filter((result) => result.status === status).length;
    return count > 0 ? `${count} ${status}` : [];
  });
  return counts.join(", ") || counted(0, "check");
}

export function resultAnnotations({ name, status, note, findings, reason, fix }: CheckResult): string {
  if (status !== "failed" && status !== "warned") return "";
  const places = findings.length > 0 ? findings : [{ path: null, line: null, message: note ?? "" }];
  const level = status === "failed" ? "error" : "warning";
  return places
    .map(({ path, line, message }) => annotation({ level, title: name, path, line }, [message, reason, fix]))
    .join("");
}

export function placeOf({ path, line }: Pick<Finding, "path" | "line">): string {
  return line === null ? path : `${path}:${line}`;
}
