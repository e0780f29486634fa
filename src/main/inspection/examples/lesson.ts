import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { taughtFrom } from '../program.ts';
import type { ToolRunner } from '../run.ts';
import type { Held } from '../sample.ts';
import { fingerprintIn, keyAt, numbersOf } from './keys.ts';
import { fingerprintsOfKnownBad, KNOWN_BAD, type KnownBadParts } from './known-bad.ts';
import { sitesIn } from './places.ts';
import type { Pupil } from './pupil.ts';

const TAUGHT_ALREADY = phrase('examples.taught-already', 'This image has been taught already.');

/** Adds images to a copy of what a tool has been taught. The draft is not changed by it. */
export class Lesson {
  /** What the tool knows so far. */
  taught: Pupil['step']['taught'];
  readonly #runner: ToolRunner;
  readonly #pupil: Pupil;
  readonly #fingerprints: Set<string>;
  readonly #knownBad: Set<string>;

  static async begin(parts: KnownBadParts, pupil: Pupil): Promise<Lesson> {
    const runner = parts.runners.bench;
    const keys = (await runner.examples(pupil.step)).map(({ key }) => key);
    return new Lesson(runner, pupil, keys, await fingerprintsOfKnownBad(parts, pupil));
  }

  private constructor(runner: ToolRunner, pupil: Pupil, keys: string[], knownBad: Set<string>) {
    this.#runner = runner;
    this.#pupil = pupil;
    this.#fingerprints = new Set(keys.map(fingerprintIn));
    this.#knownBad = knownBad;
    this.taught = pupil.step.taught;
  }

  /** Each part and place in the image becomes an example. If one cannot, it throws and none does. */
  async add({ frame: { image }, name }: Held, findSites = sitesIn): Promise<void> {
    const { step } = this.#pupil;
    const fingerprint = await this.#runner.fingerprint(step, image);
    if (this.#knownBad.has(fingerprint)) throw new StationError('conflict', KNOWN_BAD);
    if (this.#fingerprints.has(fingerprint)) throw new StationError('conflict', TAUGHT_ALREADY);
    let { taught } = this;
    for (const site of await findSites(this.#runner, this.#pupil, image)) {
      const numbers = numbersOf(site).join('.');
      const example = {
        exampleKey: keyAt(fingerprint, site),
        exampleName: numbers ? `${name} #${numbers}` : name,
      };
      taught = taughtFrom(await this.#runner.teach(step, image, site.pose, taught, example));
    }
    // The tool has found nothing new, as in an image that differs only outside its region.
    if (taught?.key === this.taught?.key) throw new StationError('conflict', TAUGHT_ALREADY);
    this.taught = taught;
    this.#fingerprints.add(fingerprint);
  }
}
