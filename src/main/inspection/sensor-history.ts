import type { CameraState } from '../../shared/contract/cameras.ts';
import { sameJson } from '../../shared/json.ts';
import { geometryIn, type SensorGeometry } from '../imaging/camera/geometry.ts';
import type { Frame } from '../imaging/frame.ts';

/** An image from before so many changes counts as outdated, whatever they were. */
const CHANGES_KEPT = 100;

/** The geometries that an inspection's camera has had, to tell whether an image still shows what it sees. */
export class SensorHistory {
  /** `since` is by `performance.now()`. The newest is last. */
  #periods: { since: number; geometry: SensorGeometry }[] = [];

  /** Returns whether the geometry is another than before. */
  note(state: CameraState): boolean {
    const geometry = geometryIn(state);
    const last = this.#periods.at(-1);
    if (!geometry || sameJson(geometry, last?.geometry)) return false;
    const since = last ? performance.now() : -Infinity;
    this.#periods = [...this.#periods, { since, geometry }].slice(-CHANGES_KEPT);
    return true;
  }

  /** A stored image counts as taken when it was loaded, so only its size can tell of an earlier change. */
  isOutdated({ image, exposedAt }: Pick<Frame, 'image' | 'exposedAt'>): boolean {
    const now = this.#periods.at(-1)?.geometry;
    if (!now) return false;
    const then = this.#periods.findLast(({ since }) => since <= exposedAt)?.geometry;
    const [width, height] = [now.x.size, now.y.size];
    if (width === null || height === null) return !sameJson(then, now);
    if (image.width !== width || image.height !== height) return true;
    // It was loaded while the camera had another size, and the camera has since been set to fit it.
    const wasOtherSize = then && (then.x.size !== width || then.y.size !== height);
    return !wasOtherSize && !sameJson(then, now);
  }
}
