import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Repo } from "../git/repo.ts";
import { readPolicyFile } from "../git/sparse.ts";
import { CHECKS_FILE } from "../record/paths.ts";
import { UsageError, UserError } from "../support/errors.ts";
import { placeInside, replaceFile } from "../support/files.ts";

const HEAD = `# Run at each commit, and by 'git why check'. A check is for everyone unless 'for' says otherwise.
# People's commands get 30s each and stop at the first failure; those of agents and CI get 15m and run side by side.
checks:
  secrets:
    builtin: secrets
  debug:
    builtin: debug
    for: [agent, ci]
  conflicts:
    builtin: conflicts
    for: [agent, ci]
  pre-commit:
    builtin: pre-commit
    if: { file: .pre-commit-config.yaml, command: pre-commit }
`;

const TAIL = `
  # A rule on the change. The others are naming, forbid-imports, require-file and require-change.
  # no-todo:
  #   forbid: '\\bTODO\\b'
  #   paths: [src/]
  #   level: warn
  #   reason: Open work belongs in the tracker.
  #   fix: File it there, and remove the comment.
`;

/** Each has the files that tell its kind of project, and its commands. */
const PRESETS = {
  node: {
    marks: ["package.json"],
    checks: `  lint:
    run: npm run --if-present lint
  typecheck:
    run: npm run --if-present typecheck
    for: [agent, ci]
  test:
    run: npm run --if-present test
    for: [agent, ci]
    env: { CI: true }
`,
  },
  python: {
    marks: ["pyproject.toml", "setup.py", "requirements.txt"],
    checks: `  lint:
    run: ruff check .
    if: { command: ruff }
  typecheck:
    run: mypy .
    for: [agent, ci]
    if: { command: mypy }
  test:
    run: python3 -m pytest -q
    for: [agent, ci]
`,
  },
  rust: {
    marks: ["Cargo.toml"],
    checks: `  format:
    run: cargo fmt --all --check
  lint:
    run: cargo clippy --all-targets -- -D warnings
    for: [agent, ci]
  test:
    run: cargo test
    for: [agent, ci]
`,
  },
  go: {
    marks: ["go.mod"],
    checks: `  format:
    run: 'files=$(gofmt -l .) && echo "$files" && test -z "$files"'
    fix: Run 'gofmt -w' on these files.
  vet:
    run: go vet ./...
    for: [agent, ci]
  test:
    run: go test ./...
    for: [agent, ci]
`,
  },
};

export type Preset = keyof typeof PRESETS;
export const PRESET_NAMES = Object.keys(PRESETS) as Preset[];

/** Writes a first checks file, for the kind of project `named` or else the one that is here. */
export function writePreset(repo: Repo, named: Preset | undefined): Preset {
  if (readPolicyFile(repo, CHECKS_FILE))
    throw new UserError(`${CHECKS_FILE} exists already`, { hint: "edit it, or delete it to start again" });
  const isHere = (name: Preset): boolean => PRESETS[name].marks.some((mark) => existsSync(join(repo.root, mark)));
  const [preset, other] = named ? [named] : PRESET_NAMES.filter(isHere);
  if (!preset || other) {
    throw new UsageError(
      other ? `this is both a ${preset} and a ${other} project` : "cannot tell what kind of project this is",
      `name one: git why check --init ${PRESET_NAMES.join("|")}`,
    );
  }
  replaceFile(placeInside(repo.root, CHECKS_FILE), HEAD + PRESETS[preset].checks + TAIL);
  return preset;
}
