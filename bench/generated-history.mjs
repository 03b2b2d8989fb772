// A history for when no repository is given: words of a skewed vocabulary in messages and in changed lines.
const SYLLABLES = "ba ce di fo gu ha je ki lo mu na pe qui ro su ta ve wi xo zu".split(" ");
const FILES = 400;
const LINES = 300;

/** The same numbers from 0 to 1 in every run. */
export function seededRandom(seed = 1) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Gives the last commit. */
export function generateHistory(scratch, commits) {
  const random = seededRandom();
  const word = () =>
    [...Math.floor(20 * 1000 ** random()).toString(20)].map((it) => SYLLABLES[Number.parseInt(it, 20)]).join("");
  const words = (count) => Array.from({ length: count }, word).join(" ");
  const line = () => `  ${word()}_${word()}(${word()}, ${word()});\n`;
  const files = Array.from({ length: FILES }, () => Array.from({ length: LINES }, line));
  const data = (text) => `data ${text.length}\n${text}\n`;
  const stream = Array.from({ length: commits }, (_, at) => {
    const changes = [0, 1].map(() => {
      const file = Math.floor(random() * FILES);
      files[file].splice(Math.floor(random() * (LINES - 8)), 8, ...Array.from({ length: 8 }, line));
      return `M 644 inline src/area${file % 20}/part${file}.c\n${data(files[file].join(""))}`;
    });
    const who = `Author ${at % 40} <author${at % 40}@example.com> ${1_500_000_000 + at * 7200} +0000`;
    return Buffer.from(
      `commit refs/heads/main\ncommitter ${who}\n${data(`${words(6)}\n\n${words(50)}`)}${changes.join("")}`,
    );
  });
  scratch.run("git", ["fast-import", "--quiet"], { input: Buffer.concat(stream) });
  return scratch.git("rev-parse", "main").trim();
}
