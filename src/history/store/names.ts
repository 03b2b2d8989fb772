/** Up to this many names are looked for one by one, as a new commit has few and the index may have very many. */
const FEW = 32;

/** Numbers files or authors across all segments. Each segment stores only the names that are new in it. */
export class Names {
  private numbers: Map<string, number> | undefined;
  private asked = 0;
  private stored: number;

  constructor(private readonly all: string[] = []) {
    this.stored = all.length;
  }

  numberOf(name: string): number {
    if (++this.asked > FEW) this.numbers ??= new Map(this.all.map((known, at) => [known, at]));
    const known = this.numbers ? (this.numbers.get(name) ?? -1) : this.all.indexOf(name);
    if (known >= 0) return known;
    this.numbers?.set(name, this.all.length);
    return this.all.push(name) - 1;
  }

  append(names: readonly string[]): void {
    for (const name of names) this.all.push(name);
  }

  /** Those added since the last call, each ending in NUL. */
  takeNew(): Buffer {
    const fresh = this.all.slice(this.stored);
    this.stored = this.all.length;
    return Buffer.from([...fresh, ""].join("\0"));
  }
}
