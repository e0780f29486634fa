import type { FeatureValue } from '../../../shared/contract/cameras.ts';
import { reasonOf, StationError } from '../../../shared/errors.ts';
import { sameJson } from '../../../shared/json.ts';
import type { CameraConnection, CameraReading, FeatureValues } from './backend.ts';
import { describeShortfalls, planWrites, snap, type Write } from './planner.ts';

/** Each plan can move limits that call for another. Real chains are shorter than this. */
const MAX_PLANS = 6;

function valuesOf({ features }: CameraReading): FeatureValues {
  return Object.fromEntries(features.map(({ name, value }) => [name, value]));
}

/** Carries out the planner's writes on one connection. Calls must not overlap. */
export class Tuner {
  /** As last read. */
  reading: CameraReading;
  readonly #connection: CameraConnection;
  readonly #baseline: FeatureValues;
  /** A camera may round a value in its own way. Asking again would gain nothing. */
  readonly #lastWrites = new Map<string, { asked: FeatureValue; got: FeatureValue | undefined }>();
  #streaming = false;

  constructor(connection: CameraConnection, reading: CameraReading) {
    this.#connection = connection;
    this.reading = reading;
    this.#baseline = valuesOf(reading);
  }

  async read(): Promise<void> {
    this.reading = await this.#connection.read();
  }

  /** Returns what could not be had, as warnings. It may leave the stream stopped. */
  async apply(wanted: FeatureValues, beforeWrite: () => void): Promise<string[]> {
    const refusals = new Map<string, string>();
    await this.read();
    for (let plans = 0; plans < MAX_PLANS; plans++) {
      const before = valuesOf(this.reading);
      for (const write of planWrites(this.reading.features, this.#target(wanted))) {
        try {
          await this.#write(write, beforeWrite);
          refusals.delete(write.name);
        } catch (error) {
          if (StationError.from(error).code === 'device_offline') throw error;
          refusals.set(write.name, `The camera refused ${write.name}: ${reasonOf(error)}`);
        }
      }
      if (sameJson(before, valuesOf(this.reading))) break;
    }
    return [...refusals.values(), ...describeShortfalls(this.reading.features, wanted)];
  }

  async stream(): Promise<void> {
    if (this.#streaming) return;
    await this.#connection.startStream();
    this.#streaming = true;
    await this.read();
  }

  async command(name: string): Promise<void> {
    const offered = this.reading.commands.map((command) => command.name);
    if (!offered.includes(name)) {
      const choice = offered.length > 0 ? `It offers: ${offered.join(', ')}.` : 'It offers none.';
      throw new StationError('conflict', `The camera has no command "${name}" now. ${choice}`);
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
    return { ...this.#baseline, ...Object.fromEntries(offered) };
  }

  async #write({ name, value }: Write, beforeWrite: () => void): Promise<void> {
    const feature = this.reading.features.find((candidate) => candidate.name === name);
    if (!feature || feature.locked) return;
    const asked = snap(feature, value);
    if (asked === undefined || asked === feature.value) return;
    if (sameJson(this.#lastWrites.get(name), { asked, got: feature.value })) return;

    beforeWrite();
    if (feature.stopsStream && this.#streaming) {
      await this.#connection.stopStream?.();
      this.#streaming = false;
    }
    await this.#connection.write?.(name, asked);
    await this.read();
    this.#lastWrites.set(name, { asked, got: valuesOf(this.reading)[name] });
  }
}
