// Bundles dist/: one program per command, one with every command for help, and one per file in src/cli/programs.
import { readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");
const namesIn = (folder) => readdirSync(join(root, folder)).map((file) => basename(file, ".ts"));
const commands = namesIn("src/cli/commands");

/** Resolves `cli:show,log` to a program that offers just those commands. */
const cliPrograms = {
  name: "cli-programs",
  setup(bundler) {
    bundler.onResolve({ filter: /^cli:/ }, ({ path }) => ({ path, namespace: "cli" }));
    bundler.onLoad({ filter: /./, namespace: "cli" }, ({ path }) => {
      const names = path.slice("cli:".length).split(",").filter(Boolean);
      const imports = names.map((name, at) => `import { define as define${at} } from "./commands/${name}.ts";`);
      const run = `runCli([${names.map((_, at) => `define${at}`)}]);`;
      return {
        contents: ['import { runCli } from "./run.ts";', ...imports, run].join("\n"),
        resolveDir: join(root, "src/cli"),
      };
    });
  },
};

rmSync(dist, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: [
    { in: `cli:${commands}`, out: "main" },
    ...commands.map((name) => ({ in: `cli:${name}`, out: `commands/${name}` })),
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
  logLevel: "warning",
});
