import type { FrameHeader } from '../../shared/frames.ts';
import { expandGray, expandRgb } from './pixels.ts';
import type { Placement } from './viewport.ts';

/** From this size on, image pixels are drawn as sharp squares. */
const CRISP_SCALE = 2;

/** The last frame received, kept so that it can be drawn again while the next is on its way. */
export class Picture {
  header: FrameHeader | null = null;
  readonly #store = document.createElement('canvas');
  readonly #context = this.#store.getContext('2d', { alpha: false }) as CanvasRenderingContext2D;
  #rgba: ImageData | null = null;
  /** Raw pixels that are not in the store, which only resampling needs. */
  #unstored: ImageData | null = null;

  async load(header: FrameHeader, payload: Uint8Array): Promise<void> {
    if (header.encoding === 'jpeg') {
      const bitmap = await createImageBitmap(new Blob([payload as Uint8Array<ArrayBuffer>]));
      this.#resize(header);
      this.#context.drawImage(bitmap, 0, 0);
      bitmap.close();
      this.#unstored = null;
    } else {
      this.#resize(header);
      this.#rgba ??= new ImageData(header.width, header.height);
      const expand = header.encoding === 'gray8' ? expandGray : expandRgb;
      expand(payload, new Uint32Array(this.#rgba.data.buffer));
      this.#unstored = this.#rgba;
    }
    this.header = header;
  }

  draw(context: CanvasRenderingContext2D, { origin, scale }: Placement): void {
    if (!this.header) return;
    const { region, width, height } = this.header;
    // A picture made for this very size is copied, not resampled: sharper, and cheaper with no GPU.
    const snap = (wanted: number, own: number): number =>
      Math.abs(wanted - own) < 2 ? own : Math.round(wanted);
    const [x, y] = [
      Math.round(origin.x + region.x * scale),
      Math.round(origin.y + region.y * scale),
    ];
    const [wide, high] = [snap(region.width * scale, width), snap(region.height * scale, height)];
    if (this.#unstored && wide === width && high === height) {
      context.putImageData(this.#unstored, x, y);
      return;
    }
    if (this.#unstored) this.#context.putImageData(this.#unstored, 0, 0);
    this.#unstored = null;
    context.imageSmoothingEnabled = scale < CRISP_SCALE || width < region.width;
    context.drawImage(this.#store, x, y, wide, high);
  }

  #resize({ width, height }: FrameHeader): void {
    if (this.#store.width === width && this.#store.height === height) return;
    this.#store.width = width;
    this.#store.height = height;
    this.#rgba = null;
  }
}
