/** Only the direction is kept. */
export function quantised(vector: readonly number[]): Int8Array {
  const largest = vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return Int8Array.from(vector, (value) => Math.round((value / largest) * 127));
}

/** In whole words. */
export function signBytes(dimensions: number): number {
  return Math.ceil(dimensions / 32) * 4;
}

export function signsOf(values: Int8Array): Uint8Array {
  const words = new Int32Array(signBytes(values.length) / 4);
  for (let at = 0; at < values.length; at++)
    if ((values[at] as number) > 0) (words[at >> 5] as number) |= 1 << (at & 31);
  return new Uint8Array(words.buffer);
}

/** For each byte of signs and each value that it can have, the sum of the query's dimensions that are set in it. */
export function signTable(query: Float32Array): Float32Array {
  const table = new Float32Array(signBytes(query.length) * 256);
  for (let dimension = 0; dimension < query.length; dimension++) {
    const start = (dimension >> 3) * 256;
    const bit = 1 << (dimension & 7);
    for (let lower = 0; lower < bit; lower++)
      table[start + bit + lower] = (table[start + lower] as number) + (query[dimension] as number);
  }
  return table;
}

/** A row with -1 in `commits` scores minus infinity. */
export function scoreRows(table: Float32Array, signs: Int32Array, commits: Int32Array, scores: Float32Array): void {
  const words = table.length >> 10;
  for (let row = 0; row < scores.length; row++)
    scores[row] = commits[row] === -1 ? Number.NEGATIVE_INFINITY : scoreRow(table, signs, row * words, words);
}

function scoreRow(table: Float32Array, signs: Int32Array, first: number, words: number): number {
  let sum = 0;
  for (let at = 0; at < words; at++) {
    const word = signs[first + at] as number;
    const start = at << 10;
    sum +=
      (table[start | (word & 255)] as number) +
      (table[start | 256 | ((word >> 8) & 255)] as number) +
      ((table[start | 512 | ((word >> 16) & 255)] as number) + (table[start | 768 | (word >>> 24)] as number));
  }
  return sum;
}

/** The places of the `count` highest finite scores, and of a few more in a tie. */
export function highest(scores: Float32Array, count: number): number[] {
  const floor = scores.slice().sort()[Math.max(scores.length - count, 0)] ?? 0;
  const places: number[] = [];
  for (let at = 0; at < scores.length; at++) {
    const score = scores[at] as number;
    if (score > floor || (score === floor && Number.isFinite(score) && places.length < count * 2)) places.push(at);
  }
  return places;
}

/** The length of `query` along `values`. */
export function projection(query: Float32Array, values: Int8Array): number {
  let product = 0;
  let square = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at] as number;
    product += value * (query[at] as number);
    square += value * value;
  }
  return product / Math.sqrt(square);
}
