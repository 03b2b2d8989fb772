import type { Range } from "../git/range.ts";
import type { Repo } from "../git/repo.ts";
import { CHECKS_FILE } from "../record/paths.ts";
import { timeLimit } from "../support/time-limit.ts";
import { conflictsWithBase } from "./builtin/conflicts.ts";
import { debugStatementsIn } from "./builtin/debug.ts";
import { secretsIn } from "./builtin/secrets.ts";
import { type Change, type CheckedFile, readChange } from "./change.ts";
import { type Check, type Outcome, outcomeOf, type Rule } from "./check.ts";
import { goModuleFinder } from "./rules/imports.ts";
import { breaches } from "./rules/rules.ts";
import { filesOf, scopeOf, unexcused } from "./scope.ts";

const PATTERN_TIME_MS = 5000;

/** Runs the checks that only look at a change, which is read once and only if needed. */
export class Inspector {
  private change: Promise<Change> | undefined;
  private readonly limited = timeLimit(PATTERN_TIME_MS, `a pattern in ${CHECKS_FILE}`);

  constructor(
    private readonly repo: Repo,
    private readonly range: Range,
    private readonly base: string | undefined,
  ) {}

  /** Whether the change has anything to do with a check's `paths`. */
  async concerns(check: Check): Promise<boolean> {
    if (check.paths.length + check.except.length === 0 && !check.newFilesOnly) return true;
    const { files } = await this.read();
    const leavers = files.flatMap((file) => (file.oldPath ? [{ ...file, path: file.oldPath }] : []));
    return this.limited(() => filesOf(check, [...files, ...leavers])).length > 0;
  }

  async rule(check: Check, rule: Rule): Promise<Outcome> {
    const [change, files] = [await this.read(), await this.filesOf(check)];
    const needsAll = rule.kind === "require-file" && files.length > 0;
    const candidates = needsAll ? await change.allPaths() : change.changedPaths;
    const input = { files, isInScope: scopeOf(check), candidates, goModuleOf: goModuleFinder(this.repo) };
    const findings = this.limited(() => breaches(rule, input));
    return outcomeOf(unexcused(check, findings, files));
  }

  async builtin(check: Check, name: "conflicts" | "secrets" | "debug"): Promise<Outcome> {
    if (name === "conflicts") {
      const isInScope = scopeOf(check);
      return conflictsWithBase(this.repo, this.range, this.base, (path) => this.limited(() => isInScope(path)));
    }
    const files = await this.filesOf(check);
    const { findings = [], reason, fix } = name === "secrets" ? secretsIn(files) : debugStatementsIn(files);
    return outcomeOf(unexcused(check, findings, files), {
      reason,
      fix: `${fix} If it belongs there, add 'why:allow ${check.name}' in a comment on that line.`,
    });
  }

  private async filesOf(check: Check): Promise<CheckedFile[]> {
    const { files } = await this.read();
    return this.limited(() => filesOf(check, files));
  }

  private read(): Promise<Change> {
    this.change ??= readChange(this.repo, this.range);
    return this.change;
  }
}
