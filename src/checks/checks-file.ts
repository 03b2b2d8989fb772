import type { Repo } from "../git/repo.ts";
import { readPolicyFile } from "../git/sparse.ts";
import { CHECKS_FILE } from "../record/paths.ts";
import { messageOf } from "../support/errors.ts";
import { decodeText, userPattern } from "../support/text.ts";
import { YamlValue } from "../support/yaml.ts";
import { type Action, BUILTINS, type Check } from "./check.ts";
import { COMMITTERS, type Committer, committerNamed } from "./committer.ts";
import { inGitsSpelling } from "./typed-paths.ts";

export interface ChecksFile {
  /** As it is trusted. */
  text: string;
  /** The branch that work is merged into. */
  base?: string;
  checks: Check[];
}

const KINDS = ["run", "builtin", "forbid", "naming", "forbid-imports", "require-file", "require-change"] as const;
const KEYS = [...KINDS, "for", "level", "reason", "fix", "if", "paths", "except", "new-files-only", "timeout", "env"];
const CONDITIONS = ["file", "folder", "command"] as const;
const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
const LONGEST_TIMEOUT_MS = 24 * 3_600_000;

export function readChecksFile(repo: Repo): ChecksFile | undefined {
  const bytes = readPolicyFile(repo, CHECKS_FILE);
  return bytes && parseChecksFile(decodeText(bytes));
}

export function parseChecksFile(text: string): ChecksFile {
  const top = YamlValue.parse(CHECKS_FILE, text).fields(["base", "checks"]);
  const checks = [...(top.get("checks")?.fields() ?? [])].map(([name, value]) => parseCheck(name, value));
  return { text, base: top.get("base")?.text(), checks };
}

function parseCheck(name: string, value: YamlValue): Check {
  if (!/^[\p{L}\p{N}][\p{L}\p{N}_.:/-]*$/u.test(name))
    value.refuse(`'${name}' cannot name a check`, "use letters, digits and hyphens");
  const fields = value.fields(KEYS);
  const [kind, second] = KINDS.filter((key) => fields.has(key));
  if (!kind || second) value.refuse(`'${name}' needs exactly one of: ${KINDS.join(", ")}`);
  const action = parseAction(kind, fields.get(kind) ?? value);
  const unsaid = kind !== "run" && kind !== "builtin" && ["reason", "fix"].find((key) => !fields.has(key));
  if (unsaid)
    value.refuse(`the rule '${name}' has no '${unsaid}'`, "say why it exists and how to comply, so that an agent can");
  const conditions = fields.get("if")?.fields(CONDITIONS);
  return {
    name,
    action,
    for: fields.get("for")?.list().map(parseCommitter) ?? COMMITTERS,
    level: fields.get("level")?.oneOf(["fail", "warn"] as const) ?? "fail",
    reason: fields.get("reason")?.text(),
    fix: fields.get("fix")?.text(),
    conditions: CONDITIONS.flatMap((it) =>
      (conditions?.get(it)?.texts() ?? []).map((named) => ({ kind: it, name: named })),
    ),
    paths: fields.get("paths")?.texts() ?? [],
    except: fields.get("except")?.texts() ?? [],
    newFilesOnly: fields.get("new-files-only")?.oneOf(["true", "false"]) === "true",
    timeoutMs: parseTimeout(fields.get("timeout")),
    env: Object.fromEntries(
      [...(fields.get("env")?.fields() ?? [])].map(([key, it]) => [key, it.isEmpty ? "" : it.text()]),
    ),
  };
}

function parseAction(kind: (typeof KINDS)[number], value: YamlValue): Action {
  if (kind === "run") return { kind, command: value.text() };
  if (kind === "builtin") return { kind, builtin: value.oneOf(BUILTINS) };
  if (kind === "forbid" || kind === "naming") return { kind, pattern: parsePattern(value) };
  for (const item of kind === "forbid-imports" ? [] : value.list()) {
    const [unknown] = /\{(?!(?:dir|name|ext)\})[^}]*\}/.exec(item.text()) ?? [];
    if (unknown) item.refuse(`unknown placeholder ${unknown}`, "use {dir}, {name} or {ext}");
  }
  return { kind, targets: kind === "forbid-imports" ? value.texts() : value.texts().map(inGitsSpelling) };
}

function parsePattern(value: YamlValue): RegExp {
  const source = value.exactText();
  if (source.includes("\b")) value.refuse("inside double quotes, \\b is a backspace", "use single quotes");
  try {
    return userPattern(source, "");
  } catch (cause) {
    return value.refuse(messageOf(cause), "use JavaScript's syntax, inside single quotes");
  }
}

function parseCommitter(value: YamlValue): Committer {
  return committerNamed(value.text()) ?? value.oneOf(COMMITTERS);
}

function parseTimeout(value: YamlValue | undefined): number | undefined {
  if (!value) return undefined;
  const [, amount, unit = "s"] = /^(\d+(?:\.\d+)?) ?(ms|s|m|h)?$/.exec(value.text()) ?? [];
  const milliseconds = Number(amount) * (UNIT_MS[unit] ?? 0);
  if (milliseconds > 0 && milliseconds <= LONGEST_TIMEOUT_MS) return milliseconds;
  return value.refuse(`bad value '${value.text()}' for 'timeout'`, "use a time of up to 24h, such as 30s or 15m");
}
