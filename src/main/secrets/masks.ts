/** Masking a shorter value would garble ordinary text, and give the value away by doing so. */
const SHORTEST = 4;
const MOST = 2000;
const MASK = '********';

/** The plaintexts that must not be shown, in the spellings that a log or a URL gives them. */
export class Masks {
  /** The one seen longest ago comes first. */
  readonly #spellings = new Set<string>();

  add(plaintext: string): void {
    const text = plaintext.trim();
    if (text.length < SHORTEST) return;
    const escaped = JSON.stringify(text).slice(1, -1);
    const inUrl = encodeURIComponent(Buffer.from(text).toString());
    for (const spelling of [text, escaped, inUrl]) {
      this.#spellings.delete(spelling);
      this.#spellings.add(spelling);
    }
    for (const oldest of this.#spellings) {
      if (this.#spellings.size > MOST) this.#spellings.delete(oldest);
    }
  }

  apply(text: string): string {
    const found: [start: number, end: number][] = [];
    for (const spelling of this.#spellings) {
      for (let at = text.indexOf(spelling); at >= 0; at = text.indexOf(spelling, at + 1)) {
        found.push([at, at + spelling.length]);
      }
    }
    // By place and not by replacing in turn, so that overlapping secrets leave no rest.
    let result = '';
    let done = 0;
    for (const [start, end] of found.sort((a, b) => a[0] - b[0])) {
      if (start >= done) result += text.slice(done, start) + MASK;
      done = Math.max(done, end);
    }
    return result + text.slice(done);
  }
}
