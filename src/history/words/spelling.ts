const SHORTEST = 5;
const TWO_SLIPS_FROM = 9;

/** The known words that `word` is nearest to being a typo of. `wordsOfLength` gives them with spaces between. */
export function likelyMeant(word: string, wordsOfLength: (length: number) => string[]): string[] {
  if (word.length < SHORTEST || !/^[a-z]+$/.test(word)) return [];
  const most = word.length < TWO_SLIPS_FROM ? 1 : 2;
  // Two slips cannot spoil all four parts of a word, unless both are swaps across their edges.
  const size = Math.floor(word.length / (most + 2));
  const parts = Array.from({ length: most + 2 }, (_, at) =>
    word.slice(at * size, at > most ? undefined : (at + 1) * size),
  );
  const near = new Set<string>();
  for (let length = word.length - most; length <= word.length + most; length++) {
    for (const words of wordsOfLength(length)) {
      for (const part of parts) {
        for (let at = words.indexOf(part); at >= 0; at = words.indexOf(part, at + 1)) {
          const start = at - (at % (length + 1));
          near.add(words.slice(start, start + length));
        }
      }
    }
  }
  for (let slips = 1; slips <= most; slips++) {
    const meant = [...near].filter((known) => isWithin(word, known, slips));
    if (meant.length > 0) return meant;
  }
  return [];
}

/** A slip is a letter added, dropped or changed, or two that are swapped. */
function isWithin(a: string, b: string, slips: number, i: number = 0, j: number = 0): boolean {
  if (Math.abs(a.length - i - (b.length - j)) > slips) return false;
  while (i < a.length && a[i] === b[j]) [i, j] = [i + 1, j + 1];
  if (i >= a.length || j >= b.length) return true;
  if (slips === 0) return false;
  const after = (inA: number, inB: number): boolean => isWithin(a, b, slips - 1, i + inA, j + inB);
  return after(1, 1) || after(1, 0) || after(0, 1) || (a[i] === b[j + 1] && a[i + 1] === b[j] && after(2, 2));
}
