const SHORTEST = 5;
const TWO_SLIPS_FROM = 9;

/** The known words that `word` is nearest to being a typo of. `wordsOfLength` gives them with spaces between. */
export function likelyMeant(word: string, wordsOfLength: (length: number) => string[]): string[] {
  if (word.length < SHORTEST || !/^[a-z]+$/.test(word)) return [];
  for (let slips = 1; slips <= (word.length < TWO_SLIPS_FROM ? 1 : 2); slips++) {
    const meant = [...lookalikes(word, slips, wordsOfLength)].filter((known) => isWithin(word, known, slips));
    if (meant.length > 0) return meant;
  }
  return [];
}

/** A slip spoils at most one of a word's parts when a letter lies between them, so one part must be whole. */
function lookalikes(word: string, slips: number, wordsOfLength: (length: number) => string[]): Set<string> {
  const size = Math.floor((word.length - slips) / (slips + 1));
  const middle = slips > 1 ? [`[a-z]{${size - 1},${size + 3}}${word.slice(size + 1, -size - 1)}[a-z]*`] : [];
  const shapes = [`${word.slice(0, size)}[a-z]*`, ...middle, `[a-z]*${word.slice(-size)}`];
  const pattern = new RegExp(`\\b(?:${shapes.join("|")})\\b`, "g");
  const lengths = Array.from({ length: slips * 2 + 1 }, (_, at) => word.length - slips + at);
  return new Set(lengths.flatMap(wordsOfLength).flatMap((words) => words.match(pattern) ?? []));
}

/** A slip is a letter added, dropped or changed, or two that are swapped. */
function isWithin(a: string, b: string, slips: number, i: number = 0, j: number = 0): boolean {
  if (Math.abs(a.length - i - (b.length - j)) > slips) return false;
  for (; i < a.length && a[i] === b[j]; i++) j++;
  if (i >= a.length || j >= b.length) return true;
  if (slips === 0) return false;
  const after = (inA: number, inB: number): boolean => isWithin(a, b, slips - 1, i + inA, j + inB);
  return after(1, 1) || after(1, 0) || after(0, 1) || (a[i] === b[j + 1] && a[i + 1] === b[j] && after(2, 2));
}
