// Bundles dist/: one program per command, one with every command for help, and one per file in src/cli/programs.
// Then writes the man page and the licence notices.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { compiled, tuneForShortRun } from "../bin/run-bundle.cjs";
import { licenceNotices } from "./notices.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");
const namesIn = (folder) => readdirSync(join(root, folder)).map((file) => basename(file, ".ts"));
const commands = namesIn("src/cli/commands");

/** Resolves `cli:show,log` to a program that offers just those commands, and `manual:…` to one that documents them. */
const cliPrograms = {
  name: "cli-programs",
  setup(bundler) {
    bundler.onResolve({ filter: /^(cli|manual):/ }, ({ path }) => ({ path, namespace: "cli" }));
    bundler.onLoad({ filter: /./, namespace: "cli" }, ({ path }) => {
      const [kind, list] = path.split(":");
      const names = list.split(",");
      const imports = names.map((name, at) => `import { define as define${at} } from "./commands/${name}.ts";`);
      const definitions = `[${names.map((_, at) => `define${at}`)}]`;
      const run =
        kind === "cli"
          ? `runCli(${definitions});`
          : `import { renderManual } from "./manual.ts"; process.stdout.write(renderManual(createProgram(${definitions})));`;
      return {
        contents: ['import { createProgram, runCli } from "./run.ts";', ...imports, run].join("\n"),
        resolveDir: join(root, "src/cli"),
      };
    });
  },
};

/** Packages that the source loads with `require()` at the moment of need, and the bundle that each gets. */
const PACKAGES_ON_DEMAND = new Map([
  ["@secretlint/secretlint-rule-preset-recommend", "secret-rules"],
  ["ignore", "ignore"],
]);

/** Every file of ours that is loaded with `import()` gets a bundle too, so that it costs nothing until then. */
const filesOnDemand = ["src", "providers"]
  .flatMap((top) => readdirSync(join(root, top), { recursive: true }).map((file) => join(root, top, file)))
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/\bimport\("(\.[^"]+)"\)/g)].map(([, path]) => join(dirname(file), path)),
  );
const bundleOf = (file) => `${basename(dirname(file))}-${basename(file, ".ts")}`;

const onDemand = {
  name: "on-demand",
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, kind, importer }) => {
      const apart = (name) => ({ path: `./${name}.js`, external: true });
      if (kind === "require-call" && PACKAGES_ON_DEMAND.has(path)) return apart(PACKAGES_ON_DEMAND.get(path));
      if (kind !== "dynamic-import") return undefined;
      // The scanner's large part opens .p12 files, and is never reached.
      if (importer.includes("secretlint")) return { path, external: true };
      return relative(root, importer).includes("node_modules")
        ? undefined
        : apart(bundleOf(join(dirname(importer), path)));
    });
  },
};

rmSync(dist, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: [
    { in: `cli:${commands}`, out: "main" },
    { in: `manual:${commands}`, out: "manual" },
    // shell-init completes every command, so it runs from main.js.
    ...commands.filter((name) => name !== "shell-init").map((name) => ({ in: `cli:${name}`, out: `command-${name}` })),
    { in: "providers/sdk.ts", out: "sdk" },
    { in: "providers/testing.ts", out: "testing" },
    ...[...new Set(filesOnDemand)].map((file) => ({ in: file, out: bundleOf(file) })),
    ...[...PACKAGES_ON_DEMAND].map(([module, name]) => ({ in: module, out: name })),
    ...namesIn("src/cli/programs").map((name) => ({ in: `src/cli/programs/${name}.ts`, out: name })),
  ],
  outdir: dist,
  bundle: true,
  // CommonJS starts measurably sooner than an ES module, and hooks pay for that at every commit.
  format: "cjs",
  platform: "node",
  target: "node20.19",
  // As `require`, which run-bundle.cjs answers from the compiled form.
  supported: { "dynamic-import": false },
  mainFields: ["module", "main"],
  minify: process.env.GIT_WHY_READABLE_BUILD === undefined,
  plugins: [cliPrograms, onDemand],
  metafile: true,
  logLevel: "warning",
});

// The part of `report --html` that runs in the browser.
await build({
  absWorkingDir: root,
  entryPoints: ["main.ts", "style.css"].map((file) => ({ in: `src/report/page/${file}`, out: "report-page" })),
  outdir: dist,
  bundle: true,
  target: "es2022",
  minify: true,
  logLevel: "warning",
});

writeFileSync(join(dist, "THIRD-PARTY-NOTICES.txt"), `${licenceNotices(root, metafile)}\n`);
mkdirSync(join(root, "man/man1"), { recursive: true });
for (const [program, output] of [
  ["manual.js", "man/man1/git-why.1"],
  ["opening.js", "dist/opening.sh"],
]) {
  writeFileSync(join(root, output), execFileSync(process.execPath, [join(dist, program)]));
  rmSync(join(dist, program));
}

const tsc = join(root, "node_modules/typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "--project", "tsconfig.sdk.json"], { cwd: root, stdio: "inherit" });

// run-bundle.cjs reads a bundle one byte to a character, which is quickest.
for (const file of readdirSync(dist).filter((name) => name.endsWith(".js"))) {
  const escaped = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(join(dist, file), readFileSync(join(dist, file), "utf8").replace(/[^\0-\x7f]/g, escaped));
}
// Now, in case the package is installed where its users cannot write.
for (const name of ["command-show", "command-blame", "command-search", "command-risk", "command-related"])
  compiled(name);
tuneForShortRun();
for (const name of ["hook", ...PACKAGES_ON_DEMAND.values(), ...filesOnDemand.map(bundleOf)]) compiled(name);
