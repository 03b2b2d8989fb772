// Finds imports by their form, one line at a time. No compiler is run, and no build setting is read but go.mod.
import { posix } from "node:path";
import type { Repo } from "../../git/repo.ts";
import { readPolicyFile } from "../../git/sparse.ts";
import { decodeText } from "../../support/text.ts";
import type { CheckedFile } from "../change.ts";

export interface Import {
  /** The index of its line. */
  at: number;
  /** As written. */
  name: string;
  /** All that the name may stand for: itself, and files and folders from the root. */
  places: string[];
}

/** Gives the name and folder of the Go module that a file is in. */
export type ModuleFinder = (path: string) => { name: string; folder: string } | undefined;

type Found = [name: string, stems: string[]];
type Reader = (line: string, path: string, goModuleOf: ModuleFinder) => Found[];

const COMMENT = /^\s*(?:\/\/|\/\*|\*|#(?!\s*(?:include|import)))/;

const READERS: [RegExp, Reader][] = [
  [/\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/, script],
  [/\.pyi?$/, python],
  [/\.go$/, go],
  [/\.rs$/, rust],
  [/\.(?:java|kts?|scala)$/, jvm],
  [/\.(?:[ch](?:c|h|pp|xx)?|mm?)$/, included],
];

export function importsOf(file: CheckedFile, lines: readonly number[], goModuleOf: ModuleFinder): Import[] {
  const read = READERS.find(([ending]) => ending.test(file.path))?.[1];
  const ending = posix.extname(file.path);
  const forms = (stem: string): string[] => [stem, `${stem}/`, stem.replace(/\.[cm]?jsx?$/, "") + ending];
  return lines.flatMap((at) => {
    const line = file.lines[at] ?? "";
    const found = read && !COMMENT.test(line) ? read(line, file.path, goModuleOf) : [];
    return found.map(([name, stems]) => ({
      at,
      name,
      places: stems.filter((stem) => stem !== "" && !/^(?:\.\.?(?:\/|$)|\/)/.test(stem)).flatMap(forms),
    }));
  });
}

export function goModuleFinder(repo: Repo): ModuleFinder {
  const names = new Map<string, string | undefined>();
  const nameIn = (folder: string): string | undefined => {
    const bytes = names.has(folder) ? undefined : readPolicyFile(repo, posix.join(folder, "go.mod"));
    if (!names.has(folder)) names.set(folder, bytes && /^module\s+"?([^\s"]+)/m.exec(decodeText(bytes))?.[1]);
    return names.get(folder);
  };
  return (path) => {
    const folder = foldersAbove(path).find(nameIn);
    return folder === undefined ? undefined : { name: nameIn(folder) ?? "", folder };
  };
}

function script(line: string, path: string): Found[] {
  const specifiers = line.matchAll(/(?:\bfrom\s*|\bimport\s*\(?\s*|\brequire\s*\(\s*)["'`]([^"'`\s]+)["'`]/g);
  return [...specifiers].map(([, name = ""]) => {
    if (name.startsWith(".")) return [name, [posix.join(posix.dirname(path), name)]];
    const aliased = /^[@~#]\/(.+)/.exec(name)?.[1];
    return [name, aliased ? [name, ...fromAnyRoot(path, aliased)] : [name]];
  });
}

function python(line: string, path: string): Found[] {
  const [, dots, from, imported = ""] = /^\s*(?:from\s+(\.*)([\w.]*)\s+)?import\s+([^#;]*)/.exec(line) ?? [];
  const names = imported.split(",").flatMap((part) => /[\w.]+/.exec(part)?.[0] ?? []);
  const slashed = (name: string): string => name.replaceAll(".", "/");
  if (from === undefined) return names.map((name) => [name, fromAnyRoot(path, slashed(name))]);
  const modules = ["", ...names].map((name) => posix.join(slashed(from), name));
  const up = posix.join(posix.dirname(path), "../".repeat(Math.max((dots ?? "").length - 1, 0)));
  return [[dots + from, modules.flatMap((it) => (dots ? posix.join(up, it) : fromAnyRoot(path, it)))]];
}

/** Outside an import block, a string hardly ever has a line to itself without a comma after it. */
function go(line: string, path: string, goModuleOf: ModuleFinder): Found[] {
  const name = /^\s*(?:import\s*\(?\s*)?(?!return\b)(?:[\w.]+\s+)?"([^"\s]+)"\s*\)?\s*(?:\/\/.*)?$/.exec(line)?.[1];
  if (!name) return [];
  const module = goModuleOf(path);
  const isOurs = module && name.startsWith(`${module.name}/`);
  return [[name, [name, ...(isOurs ? [posix.join(module.folder, name.slice(module.name.length))] : [])]]];
}

function rust(line: string, path: string): Found[] {
  const own = /\/(?:mod|lib|main)\.rs$/.test(path) ? posix.dirname(path) : path.slice(0, -".rs".length);
  const crate = foldersAbove(path).find((folder) => posix.basename(folder) === "src") ?? posix.dirname(path);
  const uses = line.matchAll(/(?:\buse\s+(\w+)|\b(crate|super))((?:::\w+)*)(?:::\{([^}]*))?/g);
  return [...uses].flatMap(([name, used, inline, rest = "", group]): Found[] => {
    const first = used ?? inline ?? "";
    if (!used && !rest && !group) return [];
    const start = { crate, super: posix.dirname(own), self: own }[first] ?? first;
    const tails = (group?.split(",") ?? [""]).map((tail) => `${rest}::${/[\w:]*/.exec(tail.trim())?.[0]}`);
    const stems = tails.flatMap((tail) => {
      const steps = tail
        .split("::")
        .filter(Boolean)
        .map((step) => (step === "super" ? ".." : step));
      return withParents(posix.join(start, ...steps));
    });
    return [[`${name.replace(/^use\s+/, "")}${group === undefined ? "" : "}"}`, stems]];
  });
}

function jvm(line: string, path: string): Found[] {
  const name = /^\s*import\s+(?:static\s+)?(\w+(?:\.\w+)*)/.exec(line)?.[1];
  return name ? [[name, fromAnyRoot(path, name.replaceAll(".", "/"))]] : [];
}

function included(line: string, path: string): Found[] {
  const name = /^\s*#\s*(?:include|import)\s*["<]([^">]+)/.exec(line)?.[1];
  return name ? [[name, fromAnyRoot(path, name)]] : [];
}

/** The source root is not known, so it may be any folder above the file. */
function fromAnyRoot(path: string, name: string): string[] {
  return foldersAbove(path).map((folder) => posix.join(folder, name));
}

/** The last steps of a Rust path may name items in a file. */
function withParents(stem: string): string[] {
  return [stem, ...foldersAbove(stem)];
}

/** Nearest first, ending with ".". */
function foldersAbove(path: string): string[] {
  const folder = posix.dirname(path);
  return folder === "." || folder === path ? ["."] : [folder, ...foldersAbove(folder)];
}
