import { posix } from "node:path";
import { type Invocation, parseShell, resolvePath } from "./shell.ts";

/** What a shell command sets out to do to files. Targets are absolute, and may be folders or globs. */
export type Effect =
  | { kind: "remove"; targets: string[] }
  | { kind: "move" | "copy"; sources: string[]; destination: string }
  /** The new text stands in the command itself, whole or in part. */
  | { kind: "spell"; targets: string[]; text: string }
  /** A script whose source is known, and which may write any file that it names. */
  | { kind: "script"; text: string }
  /** The file's content came from a program, so only its name and time can tie it to the command. */
  | { kind: "produce"; targets: string[]; lines: "any" | "dependencies" | "none" }
  | { kind: "format"; targets: string[] }
  /** Uncommitted work is thrown away. */
  | { kind: "discard"; targets: string[] };

const SPELLERS = /^(cat|echo|printf|tee|sed|awk|jq|yq|Set-Content|Add-Content|)$/;
const IN_PLACE_EDITORS = /^(g?sed|perl|ruby|g?awk|yq|gofmt)$/;
const INTERPRETERS = /^(python[\d.]*|node|deno|bun|tsx|ruby|perl|php|(ba|z)?sh|patch|ed|git apply|pwsh|powershell)$/;
const WRITES_FILES = /write|append|\bopen\s*\(|\bdump|\bsave|-i\b|>\s*\S|^\+\+\+ |Set-Content/im;
const FORMATTERS = /^(\w*fmt|gofumpt|goimports|prettier|black|isort|clang-format|stylua)$/;
const FORMAT_TASK = /^(\S+:)?(fmt|format|fix)(:\S+)?$|^--(fix|write)$/;
const MANIFESTS: [program: RegExp, verbs: RegExp, file: string][] = [
  [/^(npm|pnpm|yarn|bun)$/, /^(add|i|install|remove|rm|uninstall|pkg|version)$/, "package.json"],
  [/^cargo$/, /^(add|remove)$/, "Cargo.toml"],
  [/^go$/, /^(get|mod)$/, "go.mod"],
  [/^(uv|poetry|pdm)$/, /^(add|remove)$/, "pyproject.toml"],
  [/^bundle$/, /^(add|remove)$/, "Gemfile"],
  [/^composer$/, /^(require|remove)$/, "composer.json"],
];

/** `scriptAt` gives the source of a script that the session wrote earlier. */
export function effectsOf(command: string, cwd: string, scriptAt: (path: string) => string | undefined): Effect[] {
  const invocations = parseShell(command, cwd);
  return invocations.flatMap((invocation) => {
    const piped = invocations.filter(({ pipeline }) => pipeline === invocation.pipeline);
    return [...outputEffects(invocation, piped), ...programEffects(invocation, invocations, scriptAt)];
  });
}

export function manifestChangedBy(program: string, verb: string): string | undefined {
  return MANIFESTS.find(([name, verbs]) => name.test(program) && verbs.test(verb))?.[2];
}

/** Whether `target` is `path` itself, a folder above it, or a glob for either. */
export function covers(target: string, path: string): boolean {
  if (!/[*?{]/.test(target)) return path === target || path.startsWith(target === "/" ? target : `${target}/`);
  if ((target.match(/\*+/g)?.length ?? 0) > 4) return false;
  const pattern = target
    .replace(/[.+^$()|[\]\\]/g, "\\$&")
    .replace(/\{([^{}]*)\}|[{}]/g, (brace, list?: string) => (list ? `(?:${list.replaceAll(",", "|")})` : `\\${brace}`))
    .replace(/\*\*\/?|\*|(?<!\()\?/g, (wildcard) => ({ "*": "[^/]*", "?": "[^/]" })[wildcard] ?? ".*");
  return new RegExp(`^${pattern}(/|$)`).test(path);
}

function outputEffects(invocation: Invocation, piped: Invocation[]): Effect[] {
  const { program, args, outputs, cwd } = invocation;
  const named = args.filter((_, at) => /^(-o|-O|--out(put|file)?)$/.test(args[at - 1] ?? ""));
  const files = [...outputs, ...(program === "tee" ? operands(args) : []), ...(/grep|^rg$/.test(program) ? [] : named)];
  const targets = files.map((file) => resolvePath(cwd, file));
  if (targets.length === 0) return [];
  if (piped.every((part) => SPELLERS.test(part.program))) {
    return [{ kind: "spell", targets, text: piped.map(spelledText).join("\n") }];
  }
  return [{ kind: "produce", targets, lines: "any" }];
}

function programEffects(
  invocation: Invocation,
  all: Invocation[],
  scriptAt: (path: string) => string | undefined,
): Effect[] {
  const { program, args, cwd } = invocation;
  const targets = operands(args).map((arg) => resolvePath(cwd, arg));
  // `git rm -r --cached . && git add .` only makes git read .gitignore again.
  if (args.includes("--cached") && targets.includes(cwd)) return [];
  if (/^(rm|git rm|unlink|trash|Remove-Item)$/.test(program)) return [{ kind: "remove", targets }];
  if (/^(mv|git mv|cp|Move-Item|Copy-Item)$/.test(program)) {
    const kind = /^(cp|Copy)/.test(program) ? "copy" : "move";
    return [{ kind, sources: targets.slice(0, -1), destination: targets.at(-1) ?? cwd }];
  }
  if (/^(touch|chmod|ln)$/.test(program)) return [{ kind: "produce", targets, lines: "none" }];
  if (program === "git reset" && args.includes("--hard")) return [{ kind: "discard", targets: [cwd] }];
  if (program === "git checkout" || (program === "git restore" && !args.includes("--staged"))) {
    return [{ kind: "discard", targets }];
  }
  if (program.startsWith("git ") && program !== "git apply") return [];
  if (editsInPlace(program, args)) {
    // Fed by find, grep or a loop, it may reach any file below.
    const fed = args.some((arg) => /^\$|^\{\}$/.test(arg)) || program === "find" || isPipedInto(invocation, all);
    return [{ kind: "spell", targets: fed ? [cwd] : targets, text: spelledText(invocation) }];
  }
  const manifest = manifestChangedBy(program, args[0] ?? "");
  if (manifest) return [{ kind: "produce", targets: [resolvePath(cwd, manifest)], lines: "dependencies" }];
  if (FORMATTERS.test(program) || args.some((arg) => FORMAT_TASK.test(arg))) {
    const files = targets.filter((target) => /\.\w+$/.test(posix.basename(target)));
    return args.some((arg) => /^--check|^-l$/.test(arg)) ? [] : [{ kind: "format", targets: files[0] ? files : [cwd] }];
  }
  if (!INTERPRETERS.test(program)) return [];
  const text = [spelledText(invocation), ...targets.map(scriptAt)].join("\n");
  return WRITES_FILES.test(text) ? [{ kind: "script", text }] : [];
}

function editsInPlace(program: string, args: string[]): boolean {
  const editor = program === "find" ? (args[args.indexOf("-exec") + 1] ?? "") : program;
  if (editor === "gofmt") return args.includes("-r");
  return editor === "sd" || (IN_PLACE_EDITORS.test(editor) && args.some((arg) => /^-\w*i|^--in-?place/.test(arg)));
}

function isPipedInto(invocation: Invocation, all: Invocation[]): boolean {
  return all[all.indexOf(invocation) - 1]?.pipeline === invocation.pipeline;
}

function operands(args: string[]): string[] {
  return args.filter((arg) => arg !== "" && !arg.startsWith("-"));
}

function spelledText({ args, input }: Invocation): string {
  return [...operands(args).map((arg) => arg.replaceAll("\\n", "\n").replaceAll("\\t", "\t")), input].join("\n");
}
