import type { Resolved } from '../../core/services/token.ts';
import { OpenCameras } from '../../imaging/camera/connections.ts';
import { Active } from '../../recipes/active-recipe.ts';
import { Contents } from '../../recipes/file-contents.ts';
import type { RecipeDevice } from '../../recipes/model.ts';
import { calibrationHashOf, keptCalibration } from './file.ts';
import { planeOn } from './fitting.ts';
import type { Calibrated } from './programs.ts';

export const liveNeeds = { active: Active, connections: OpenCameras, contents: Contents };
type Parts = Resolved<typeof liveNeeds>;

/** The calibration of a running inspection's camera. */
export class LiveCalibration {
  readonly #parts: Parts;
  #loaded: string | undefined;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** The camera is asked anew for each image, so a change of its binning needs no new program. */
  async load(cameraId = ''): Promise<Calibrated> {
    const { connections, contents } = this.#parts;
    const hash = calibrationHashOf(this.#camera(cameraId));
    this.#loaded = this.#keyOf(cameraId);
    if (hash === undefined) return {};
    const kept = await keptCalibration(contents, hash);
    // A part may be judged after its camera has gone.
    let mark = connections.lentTo(cameraId)?.mark;
    return {
      calibrationFor(image) {
        mark = connections.lentTo(cameraId)?.mark ?? mark;
        return planeOn(kept, mark ?? {}, image);
      },
    };
  }

  /** Since the last `load`. A camera that is leaving the recipe keeps its calibration to the end. */
  hasChanged(cameraId = ''): boolean {
    return this.#camera(cameraId) !== undefined && this.#keyOf(cameraId) !== this.#loaded;
  }

  #camera(cameraId: string): RecipeDevice | undefined {
    return this.#parts.active.running.find(({ id }) => id === cameraId);
  }

  #keyOf(cameraId: string): string | undefined {
    const hash = calibrationHashOf(this.#camera(cameraId));
    return hash && `${cameraId} ${hash}`;
  }
}
