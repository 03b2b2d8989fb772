import { isMode } from "../record/entry.ts";
import { TRAILER_KEYS } from "../record/trailers.ts";

/** `git commit --fixup` and `--squash` make these, and the rebase that ends them keeps another message. */
export const PROVISIONAL_SUBJECT = /^(?:fixup|squash)! /;

/** What is wrong with an agent's trailers. `block` is as git parses it, one unfolded trailer to a line. */
export function trailerFaults(block: readonly string[]): string[] {
  const ours = block.flatMap((line, at) => {
    const [, name = "", value = ""] = /^([\w-]+)\s*:(.*)$/s.exec(line) ?? [];
    const key = TRAILER_KEYS.find((known) => known.toLowerCase() === name.toLowerCase());
    return key ? [{ key, value: value.trim(), at }] : [];
  });
  const faults = TRAILER_KEYS.flatMap((key) => {
    const [first, second] = ours.filter((trailer) => trailer.key === key);
    if (!first) return `${key} is missing`;
    if (second) return `${key} is given more than once`;
    if (first.value === "") return `${key} is empty`;
    const isBadMode = key === "Mode" && !isMode(first.value);
    return isBadMode ? `Mode is '${first.value}', not hitl or autonomous` : [];
  });
  const order = [...new Set(ours.map(({ key }) => key))];
  if (order.join() !== TRAILER_KEYS.filter((key) => order.includes(key)).join())
    return [...faults, `they are out of order: ${order.join(", ")}`];
  const isSplit = ours.some(({ at }, index) => at !== (ours[0]?.at ?? 0) + index);
  return isSplit ? [...faults, "they are out of order: another trailer stands between them"] : faults;
}

export function correctForm(agent: string | null, qac: 1 | 2): string[] {
  return [
    `Agent: ${agent ?? "<the agent's name>"}`,
    `Mode: <hitl if a person was present, else ${qac === 2 ? "auto" : "autonomous"}>`,
    "What: <the effect of the change, in one line>",
    "Why: <the problem that existed, in one line>",
  ];
}
