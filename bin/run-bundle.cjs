// Runs a program in dist/ from V8's compiled form of it, as compiling takes most of a short run.
// `node run-bundle.cjs NAME ARGS…` is how the hooks start theirs.
const fs = require("node:fs");
const { Script } = require("node:vm");

const dist = `${__dirname}/../dist`;

const SHORT_RUN_FLAGS =
  "--no-regexp-tier-up --no-regexp-optimization --no-opt --no-lazy-feedback-allocation --no-parallel-scavenge --semi-space-growth-factor=1";
/** V8 complains of flags that it does not know. */
const NEWEST_NODE_TRIED = 24;

const loaded = new Map();
/** V8 takes a compiled form only under the flags that it was made with. */
let tuning = "";

/** V8 is tuned for long runs, and compiles and collects in ways that a short one never earns back. */
function tuneForShortRun() {
  if (Number.parseInt(process.versions.node, 10) > NEWEST_NODE_TRIED) return;
  flagSetter()(SHORT_RUN_FLAGS);
  tuning = "-short";
}

/** Loading node:v8 brings in streams, which costs a quarter of what the flags save. */
function flagSetter() {
  try {
    process.noDeprecation = true;
    const direct = process.binding("v8").setFlagsFromString;
    if (direct) return direct;
  } catch {
    // Newer versions have closed this way in.
  }
  return require("node:v8").setFlagsFromString;
}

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
  const cache = `${dist}/compiled/${name}${tuning}-${process.versions.v8}-${process.arch}`;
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
  const setFlagsFromString = flagSetter();
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename });
  setFlagsFromString("--lazy");
  fs.writeFileSync(aside, script.createCachedData());
  fs.renameSync(aside, cache);
  return script;
}

module.exports = { runBundle, compiled, tuneForShortRun };
if (require.main === module) {
  tuneForShortRun();
  runBundle(process.argv.splice(2, 1)[0]);
}
