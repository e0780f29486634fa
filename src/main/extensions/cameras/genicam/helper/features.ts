import type { CameraFeature, FeatureNode, FeatureValue } from '../../../../sdk.ts';
import { type Phrase, phrase, StationError } from '../../../../sdk-worker.ts';
import { type Aravis, attempt, type Pointer } from './aravis.ts';
import { type Description, USUAL_FEATURES } from './description.ts';
import { setsByteOrder } from './quirks.ts';

export interface FeatureReading {
  features: CameraFeature[];
  unavailable: string[];
}

/** They change the size of a frame, so they need the stream stopped even where no lock says so. */
const SHAPES_FRAMES = /^(Width|Height|PixelFormat|Binning|Decimation|Chunk|GevSCPSPacketSize)/;
/** A frame is dated by what triggers its stream, so that does not change within one. */
const PACES_FRAMES = /^Trigger(Mode|Source)$/;
const RUN_BY_US = /^(Acquisition(Mode|Start|Stop|Abort)|GevCCP|GevSCDA|GevSCPHostPort)$/;
const OUR_JOB = 'Sightline runs the acquisition itself.';
const READ_ONLY = 0;
/** For cameras that give none. The naming convention fixes these. */
const UNITS: Record<string, string> = {
  ExposureTime: 'µs',
  AcquisitionFrameRate: 'frames/s',
  ResultingFrameRate: 'frames/s',
  Width: 'px',
  Height: 'px',
  OffsetX: 'px',
  OffsetY: 'px',
};

const refusal = (why: Phrase): StationError => new StationError('device_error', why);

/** Reads and writes a camera's features by name, with their selectors set first. */
export class Features {
  readonly #arv: Aravis;
  readonly #description: Description;
  readonly #usual: string[];
  /** Nobody else writes while we have control, so a selector stays as we left it. */
  readonly #selected = new Map<string, string>();

  constructor(arv: Aravis, description: Description) {
    this.#arv = arv;
    this.#description = description;
    const { tree } = description;
    this.#usual = USUAL_FEATURES.flatMap((name) => {
      const node = tree.find(name);
      // Any one trigger that is on holds back the frames.
      return node && name === 'TriggerMode' ? tree.namesOf(node) : [name];
    });
  }

  read(names: string[], streaming: boolean): FeatureReading {
    const reading: FeatureReading = { features: [], unavailable: [] };
    for (const name of new Set([...this.#usual, ...names])) {
      const found = this.#description.find(name);
      if (!found || found.node.selector || found.node.type === 'command') continue;
      const feature = attempt(() => this.#readOne(name, streaming));
      if (feature) reading.features.push(feature);
      else reading.unavailable.push(name);
    }
    return reading;
  }

  /** Undefined if the camera lacks it or will not tell. */
  valueOf(name: string): FeatureValue | undefined {
    return attempt(() => {
      const { node, pointer } = this.#reach(name);
      return this.#valueOf(node, pointer);
    });
  }

  write(name: string, value: FeatureValue): void {
    const { node, pointer } = this.#reach(name);
    this.#set(node, pointer, value);
  }

  /** `asUser` refuses the commands that only the station may give. */
  execute(name: string, asUser: boolean): void {
    const { node, pointer } = this.#reach(name);
    if (node.type !== 'command') {
      throw refusal(phrase('genicam.not-a-command', '{name} is not a command.', { name }));
    }
    if (asUser && RUN_BY_US.test(node.name)) {
      throw refusal(
        phrase(
          'genicam.command-not-offered',
          '{name} is not offered. Sightline runs the acquisition itself.',
          { name },
        ),
      );
    }
    if (asUser && (!this.#arv.node.isAvailable(pointer) || this.#arv.node.isLocked(pointer))) {
      throw refusal(
        phrase(
          'genicam.command-unavailable',
          '{name} is not available with these settings, or while the camera streams.',
          { name },
        ),
      );
    }
    this.#arv.node.execute(pointer);
    // One such as UserSetLoad moves the selectors too.
    if (asUser) this.#selected.clear();
  }

  #reach(name: string): { node: FeatureNode; pointer: Pointer } {
    const { tree } = this.#description;
    const found = this.#description.find(name);
    const chosen = tree.chosenIn(name);
    if (!found || chosen.has('')) {
      throw refusal(phrase('genicam.no-feature', 'The camera has no feature {name}.', { name }));
    }
    for (const [selector, value] of tree.selection(found.node, chosen)) {
      const { node, pointer } = this.#description.find(selector) ?? {};
      if (!node?.selector || !pointer || this.#selected.get(selector) === value) continue;
      const { choices, max = Infinity, usual } = node.selector;
      const inRange = /^\d+$/.test(value) && Number(value) >= Number(usual) && Number(value) <= max;
      if (!(choices?.includes(value) ?? inRange)) {
        throw refusal(
          phrase('genicam.no-value', '{selector} has no value {value}.', { selector, value }),
        );
      }
      // A selector with one value is often read-only.
      if (String(this.#valueOf(node, pointer)) !== value) this.#set(node, pointer, value);
      this.#selected.set(selector, value);
      for (const inner of this.#selected.keys())
        if (tree.find(inner)?.selectedBy.includes(selector)) this.#selected.delete(inner);
    }
    return found;
  }

  #set({ type }: FeatureNode, pointer: Pointer, value: FeatureValue): void {
    const arv = this.#arv;
    if (type === 'integer' || type === 'float') arv[type].set(pointer, Number(value));
    else if (type === 'boolean') arv.boolean.set(pointer, Number(value));
    else if (type !== 'command') arv.string.set(pointer, String(value));
  }

  #valueOf({ type }: FeatureNode, pointer: Pointer): FeatureValue {
    const arv = this.#arv;
    if (type === 'boolean') return arv.boolean.value(pointer) !== 0;
    if (type !== 'integer' && type !== 'float') return arv.string.value(pointer) ?? '';
    const value = Number(arv[type].value(pointer));
    if (!Number.isFinite(value))
      throw refusal(phrase('genicam.not-a-number', 'It is not a number.'));
    // Beyond these digits is the noise of a 32-bit register or of a conversion.
    return Number.isInteger(value) ? value : Number(value.toPrecision(7));
  }

  #readOne(name: string, streaming: boolean): CameraFeature | undefined {
    const { node, pointer } = this.#reach(name);
    const { type } = node;
    if (type === 'command' || !this.#arv.node.isAvailable(pointer)) return undefined;
    const title = [node.title, ...this.#description.tree.chosenIn(name).values()].join(' · ');
    const feature = { name, title, type, value: this.#valueOf(node, pointer) };
    const lock = this.#lockOf(node, pointer, streaming);
    if (type === 'enumeration')
      return { ...feature, ...lock, choices: this.#description.choicesOf(pointer) };
    if (type !== 'integer' && type !== 'float') return { ...feature, ...lock };

    const numbers = this.#arv[type];
    const limit = (read: (pointer: Pointer) => number | bigint): number | undefined => {
      const value = Number(attempt(() => read(pointer)));
      return Math.abs(value) < Number.MAX_SAFE_INTEGER ? Number(value.toPrecision(15)) : undefined;
    };
    const unit = UNITS[node.name] ?? (numbers.unit(pointer)?.replace(/^us$/, 'µs') || undefined);
    if (this.#arv.node.access(pointer) === READ_ONLY) return { ...feature, ...lock, unit };
    // Aravis gives a float that has no step the smallest there is.
    const step = limit(numbers.step) ?? 0;
    const limits = { min: limit(numbers.min), max: limit(numbers.max) };
    return { ...feature, ...lock, ...limits, step: step > 1e-12 ? step : undefined, unit };
  }

  #lockOf(
    { name }: FeatureNode,
    pointer: Pointer,
    streaming: boolean,
  ): Pick<CameraFeature, 'locked' | 'readOnly' | 'stopsStream'> {
    const { node } = this.#arv;
    if (RUN_BY_US.test(name)) return { locked: OUR_JOB, readOnly: true };
    if (node.access(pointer) === READ_ONLY)
      return { locked: 'The camera only reports this.', readOnly: true };
    if (!node.isLocked(pointer)) {
      return {
        stopsStream: SHAPES_FRAMES.test(name) || PACES_FRAMES.test(name) || setsByteOrder(name),
      };
    }
    const { features, stream } = this.#description.causesOfLock(pointer);
    // A lock with no cause to name is most often the stream's. Stopping it will tell.
    if (streaming && (stream || features.length === 0)) return { stopsStream: true };
    const causes = features.map((cause) => `${cause.title} is ${this.valueOf(cause.name)}`);
    return {
      locked:
        causes.length > 0 ? `Locked while ${causes.join(' and ')}.` : 'The camera has locked it.',
    };
  }
}
