import type { FeatureValue } from '../../../shared/contract/cameras.ts';
import { phraseOfError, StationError } from '../../../shared/errors.ts';
import { FeatureTree, type Settings } from '../../../shared/features.ts';
import { sameJson } from '../../../shared/json.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import type { CameraConnection, CameraReading, FeatureValues } from './backend.ts';
import { Baseline } from './baselines.ts';
import { whyRateIsIdle } from './frame-rate.ts';
import { isGoverned, planWrites, snap, type Write, wantedBy } from './planner.ts';
import { describeShortfalls } from './shortfalls.ts';
import { withoutTwins } from './twins.ts';

/** Each plan can move limits that call for another. Real chains are shorter than this. */
const MAX_PLANS = 6;

const isOffline = (error: unknown): boolean => StationError.from(error).code === 'device_offline';

function valuesOf({ features }: CameraReading): FeatureValues {
  return Object.fromEntries(features.map(({ name, value }) => [name, value]));
}

function updated(old: CameraReading, fresh: CameraReading): CameraReading {
  const isFresh = (name: string): boolean => fresh.features.some((one) => one.name === name);
  const unavailable = new Set([
    ...(old.unavailable ?? []).filter((name) => !isFresh(name)),
    ...(fresh.unavailable ?? []),
  ]);
  const features = new Map([...old.features, ...fresh.features].map((one) => [one.name, one]));
  return {
    ...fresh,
    features: [...features.values()].filter(({ name }) => !unavailable.has(name)),
    unavailable: [...unavailable],
  };
}

/** Carries out the planner's writes on one connection. Calls must not overlap. */
export class Tuner {
  /** As last read. */
  reading: CameraReading = { features: [], commands: [], waiting: null, frameIntervalMs: null };
  readonly #connection: CameraConnection;
  readonly #tree: FeatureTree | undefined;
  readonly #baseline: Baseline;
  /** A camera may round a value in its own way. Asking again would gain nothing. */
  readonly #lastWrites = new Map<string, { asked: FeatureValue; got: FeatureValue | undefined }>();
  /** What was refused even with the stream stopped, which is not worth stopping it for again. */
  readonly #refusedAtRest = new Map<string, FeatureValue>();
  #wanted: FeatureValues = {};
  #streaming = false;

  constructor(connection: CameraConnection, baseline = new Baseline()) {
    this.#connection = connection;
    this.#tree = connection.tree && new FeatureTree(connection.tree);
    this.#baseline = baseline;
  }

  /** What a feature returns to when the settings leave it out. */
  get baseline(): FeatureValues {
    return this.#baseline.values;
  }

  /** Unlike a shortfall, this can come and go between two edits, as an automatic exposure moves. */
  get rateWarnings(): Phrase[] {
    const why = this.#tree && whyRateIsIdle(this.reading, this.#wanted, this.#tree);
    return why ? [why] : [];
  }

  /** With `only`, it reads those and the usual features. The others stay as last read. */
  async read(only?: string[]): Promise<void> {
    const names = only ?? Object.keys({ ...this.#baseline.values, ...this.#wanted });
    const fresh = await this.#connection.read(names);
    this.reading = only ? updated(this.reading, fresh) : fresh;
    // A feature is read before it is first written, so this is a value that no recipe gave it.
    this.#baseline.addNew(valuesOf(this.reading));
  }

  /** Returns what could not be had, as warnings. It may leave the stream stopped. */
  async apply(settings: Settings, beforeWrite: () => void): Promise<Phrase[]> {
    const wanted = this.#tree ? wantedBy(settings, this.#tree) : Object.fromEntries(settings);
    const refusals = new Map<string, Phrase>();
    this.#wanted = wanted;
    await this.read();
    for (let plans = 0; plans < MAX_PLANS; plans++) {
      const before = valuesOf(this.reading);
      for (const write of planWrites(this.reading.features, this.#target(wanted))) {
        try {
          await this.#write(write, beforeWrite);
          refusals.delete(write.name);
        } catch (error) {
          if (isOffline(error)) throw error;
          refusals.set(
            write.name,
            phrase('camera.refused', 'The camera refused {feature}: {reason}', {
              feature: write.name,
              reason: phraseOfError(error),
            }),
          );
        }
      }
      if (sameJson(before, valuesOf(this.reading))) break;
    }
    const others = Object.entries(wanted).filter(([name]) => !refusals.has(name));
    return [...refusals.values(), ...describeShortfalls(this.reading, Object.fromEntries(others))];
  }

  /** False if it ran already. */
  async stream(): Promise<boolean> {
    if (this.#streaming) return false;
    await this.#connection.startStream();
    this.#streaming = true;
    await this.read();
    return true;
  }

  async command(name: string): Promise<void> {
    const offered = this.reading.commands.map((command) => command.name);
    if (!offered.includes(name)) {
      const values = { name, offered: offered.join(', ') };
      throw new StationError(
        'conflict',
        offered.length > 0
          ? phrase(
              'camera.command-not-offered',
              'The camera has no command "{name}" now. It offers: {offered}.',
              values,
            )
          : phrase(
              'camera.no-commands',
              'The camera has no command "{name}" now. It offers none.',
              { name },
            ),
      );
    }
    await this.#connection.command?.(name);
    await this.read();
  }

  /** A value that the camera does not offer must not leave the last recipe's in its place. */
  #target(wanted: FeatureValues): FeatureValues {
    const offered = this.reading.features.flatMap((feature) => {
      const value = wanted[feature.name];
      return value === undefined || snap(feature, value) === undefined
        ? []
        : [[feature.name, value]];
    });
    const asked: FeatureValues = Object.fromEntries(offered);
    return { ...withoutTwins(this.#baseline.values, asked, this.reading.features), ...asked };
  }

  async #write(write: Write, beforeWrite: () => void): Promise<void> {
    const { name, value } = write;
    const feature = this.reading.features.find((candidate) => candidate.name === name);
    if (!feature || feature.locked || isGoverned(name, this.reading.features)) return;
    const asked = snap(feature, value);
    if (asked === undefined || asked === feature.value) return;
    if (sameJson(this.#lastWrites.get(name), { asked, got: feature.value })) return;

    const mayStop = this.#streaming && this.#connection.stopStream !== undefined;
    const again = async (): Promise<void> => {
      await this.#connection.stopStream?.();
      this.#streaming = false;
      await this.read();
      await this.#write(write, beforeWrite);
    };
    beforeWrite();
    if (feature.stopsStream && mayStop) return again();
    try {
      await this.#connection.write?.(name, asked);
    } catch (error) {
      // Not every camera says which of its features the stream locks.
      if (!isOffline(error) && mayStop && this.#refusedAtRest.get(name) !== asked) return again();
      this.#refusedAtRest.set(name, asked);
      throw error;
    }
    this.#refusedAtRest.delete(name);
    await this.read();
    this.#lastWrites.set(name, { asked, got: valuesOf(this.reading)[name] });
  }
}
