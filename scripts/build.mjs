// Bundles dist/: one program per command, one with every command for help, and one per file in src/cli/programs.
// Then writes the man page and the licence notices.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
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

rmSync(dist, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: [
    { in: `cli:${commands}`, out: "main" },
    { in: `manual:${commands}`, out: "manual" },
    // shell-init completes every command, so it runs from main.js.
    ...commands.filter((name) => name !== "shell-init").map((name) => ({ in: `cli:${name}`, out: `commands/${name}` })),
    ...namesIn("src/cli/programs").map((name) => ({ in: `src/cli/programs/${name}.ts`, out: name })),
  ],
  outdir: dist,
  bundle: true,
  // CommonJS starts measurably sooner than an ES module, and hooks pay for that at every commit.
  format: "cjs",
  platform: "node",
  target: "node20.19",
  mainFields: ["module", "main"],
  minifySyntax: true,
  minifyWhitespace: true,
  plugins: [cliPrograms],
  metafile: true,
  logLevel: "warning",
});

writeFileSync(join(dist, "THIRD-PARTY-NOTICES.txt"), `${licenceNotices(root, metafile)}\n`);
mkdirSync(join(root, "man/man1"), { recursive: true });
writeFileSync(join(root, "man/man1/git-why.1"), execFileSync(process.execPath, [join(dist, "manual.js")]));
rmSync(join(dist, "manual.js"));
