// Runs a program in dist/ from V8's compiled form of it, as compiling takes most of a short run.
// `node run-bundle.js NAME ARGS…` is how the hooks start theirs.
const fs = require("node:fs");
const { Script } = require("node:vm");

const dist = `${__dirname}/../dist`;

const loaded = new Map();

function runBundle(name) {
  if (loaded.has(name)) return loaded.get(name);
  const program = compiled(name).runInThisContext();
  const module = { exports: {} };
  const load = (id) => (id.startsWith("./") ? runBundle(id.slice(2, -".js".length)) : require(id));
  program(module.exports, load, module, dist);
  loaded.set(name, module.exports);
  return module.exports;
}

function compiled(name) {
  const filename = `${dist}/${name}.js`;
  const source = `(function(exports,require,module,__dirname){${fs.readFileSync(filename, "latin1")}\n})`;
  const cache = `${dist}/compiled/${name}-${process.versions.v8}-${process.arch}`;
  if (fs.existsSync(cache)) return new Script(source, { filename, cachedData: fs.readFileSync(cache) });
  try {
    return compileAndKeep(source, filename, cache);
  } catch {
    // The package is read-only, and was built by another Node.
    return new Script(source, { filename });
  }
}

function compileAndKeep(source, filename, cache) {
  fs.mkdirSync(`${dist}/compiled`, { recursive: true });
  const aside = `${cache}.${process.pid}`;
  fs.writeFileSync(aside, "");
  // Functions are otherwise compiled only when called, and would be missing from what is kept.
  const { setFlagsFromString } = require("node:v8");
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename });
  setFlagsFromString("--lazy");
  fs.writeFileSync(aside, script.createCachedData());
  fs.renameSync(aside, cache);
  return script;
}

module.exports = { runBundle, compiled };
if (require.main === module) runBundle(process.argv.splice(2, 1)[0]);
