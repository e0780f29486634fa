import { StationError } from '../../shared/errors.ts';
import { sameJson } from '../../shared/json.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import type { Resolved } from '../core/services/token.ts';
import { geometryOf, type SensorGeometry } from '../imaging/camera/geometry.ts';
import type { Image } from '../imaging/image.ts';
import { liveDevices } from '../recipes/model.ts';
import { type CameraView, viewIn } from './camera-view.ts';
import type { Program } from './program.ts';
import type { Held, SampleDraft } from './sample.ts';
import { Sensors } from './sensors.ts';
import { OTHER_DEVICE, programOf, storedNeeds } from './stored.ts';

export const draftNeeds = { ...storedNeeds, sensors: Sensors };
type Parts = Resolved<typeof draftNeeds>;

/** Where an image lies on the sensor. Its size is left out, since stored settings need not state one. */
const placeOf = ({ x, y }: SensorGeometry): unknown =>
  [x, y].map(({ step, offset, flipped }) => [step, offset, flipped]);

/** Whether the stored settings say that the camera gives images of another size. */
const hasOtherSize = ({ width, height }: Image, { x, y }: SensorGeometry): boolean =>
  width !== (x.size ?? width) || height !== (y.size ?? height);

/** An inspection as its recipe's draft has it, whether or not that runs. */
export class InspectionDraft implements SampleDraft {
  readonly #parts: Parts;
  readonly #deviceId: string;
  #loaded: { basis: unknown; program: Promise<Program> } | undefined;

  constructor(parts: Parts, deviceId: string) {
    this.#parts = parts;
    this.#deviceId = deviceId;
  }

  /** Throws unless a recipe's draft or else its last revision has this inspection. */
  expectPresent(): void {
    const { device } = this.#parts.catalog.findDevice(this.#deviceId);
    if (device.type !== 'inspection') throw new StationError('unknown_device', OTHER_DEVICE);
  }

  /** Whether its edits reach the line. */
  get runs(): boolean {
    const { rows } = this.#parts.catalog;
    const recipeId = rows.ownerOf(this.#deviceId) ?? '';
    return recipeId === rows.activeId && !rows.headOf(recipeId)?.heldBack;
  }

  program(): Promise<Program> {
    const basis = this.#basis();
    if (!this.#loaded || !sameJson(this.#loaded.basis, basis)) {
      this.#loaded = { basis, program: this.#load() };
      // Whoever awaits it hears of the failure. It may also be asked for just to compare it.
      this.#loaded.program.catch(() => undefined);
    }
    return this.#loaded.program;
  }

  /** Undefined if the draft lacks the inspection or its camera, or if one of them is invalid. */
  async view(): Promise<CameraView | undefined> {
    const { catalog } = this.#parts;
    const recipeId = catalog.rows.ownerOf(this.#deviceId);
    if (recipeId === undefined) return undefined;
    return viewIn(this.#parts, { devices: liveDevices(catalog.get(recipeId)) }, this.#deviceId);
  }

  /** A camera that runs the draft knows its geometry. Of any other there are only stored settings. */
  async isOutdated({ frame, takenWith }: Held): Promise<boolean> {
    const view = await this.view();
    if (!view) return false;
    if (this.runs) return this.#parts.sensors.of(view.cameraId)?.isOutdated(frame) ?? false;
    const now = geometryOf(view.settings);
    if (!takenWith || sameJson(placeOf(takenWith), placeOf(now))) return false;
    const hasBeenFitted = hasOtherSize(frame.image, takenWith) && !hasOtherSize(frame.image, now);
    return !hasBeenFitted;
  }

  /** A camera that does not run may yet round its size, so another size is no more than a warning. */
  async sizeWarning(image: Image): Promise<Phrase | undefined> {
    const view = this.runs ? undefined : await this.view();
    const geometry = view && geometryOf(view.settings);
    if (!geometry || !hasOtherSize(image, geometry)) return undefined;
    return phrase(
      'inspection.other-size',
      'This image has {width} × {height} pixels, but the camera is set to {cameraWidth} × {cameraHeight}. Regions that are drawn on it may not fit the camera.',
      {
        width: image.width,
        height: image.height,
        cameraWidth: geometry.x.size ?? image.width,
        cameraHeight: geometry.y.size ?? image.height,
      },
    );
  }

  /**
   * What the program's verdict rests on. Any save may bear on it: one of its params, of its camera,
   * or of a variable. A calibration also depends on which camera has connected, and how that is set.
   */
  #basis(): unknown {
    const { actors, catalog, connections } = this.#parts;
    const marks = actors.statuses().flatMap(({ id }) => connections.lentTo(id)?.mark ?? []);
    return [catalog.rows.saves, marks];
  }

  async #load(): Promise<Program> {
    this.expectPresent();
    return (await programOf(this.#parts, this.#deviceId, 'draft')) as Program;
  }
}
