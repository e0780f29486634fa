import { ease, length, mix, mottle, NOISE_PERIOD, streaks } from './noise.ts';
import { MM_PER_PIXEL, SENSOR } from './parts.ts';

/** The light that just fills a pixel at the usual exposure. Scenes hold up to four times as much. */
export const WHITE = 16_384;

export interface Optics {
  lighting: 'ring' | 'backlight';
  binning: number;
}

/** The belt repeats after this many unbinned pixels. */
const PERIOD = 1024;
const RAIL_MM = 8;

/** The conveyor from above: a woven belt that moves between two rails that do not. */
export class Belt {
  readonly #tile: Uint16Array;
  readonly #period: number;
  readonly #height: number;
  readonly #railRows: number;

  constructor({ lighting, binning }: Optics) {
    const mmPerPixel = MM_PER_PIXEL * binning;
    const period = PERIOD / binning;
    const height = SENSOR.height / binning;
    this.#period = period;
    this.#height = height;
    this.#railRows = Math.round(RAIL_MM / mmPerPixel);
    this.#tile = new Uint16Array(period * height);
    const backlit = lighting === 'backlight';
    for (let y = 0; y < height; y++) {
      const fromRail = (Math.min(y, height - 1 - y) + 0.5 - this.#railRows) * mmPerPixel;
      const shade = mix(backlit ? 0.7 : 0.35, 1, ease(fromRail / (y < height / 2 ? 6 : 3)));
      for (let x = 0; x < period; x++) {
        const along = x / period;
        const tone =
          fromRail < 0
            ? rail(along, -fromRail) * (backlit ? 0.12 : 1)
            : shade * weave(along, y * mmPerPixel, backlit);
        this.#tile[y * period + x] = WHITE * tone;
      }
    }
  }

  /** Fills `row` from pixel (left, y) of the sensor, after the belt has run `travel` pixels. */
  copyRow(row: Uint16Array, left: number, y: number, travel: number): void {
    const period = this.#period;
    const moves = y >= this.#railRows && y < this.#height - this.#railRows;
    let from = (left + (moves ? period - (travel % period) : 0)) % period;
    for (let to = 0; to < row.length; from = 0) {
      const count = Math.min(period - from, row.length - to);
      row.set(this.#tile.subarray(y * period + from, y * period + from + count), to);
      to += count;
    }
  }
}

/** `along` runs from 0 to 1 over the period, and `across` is in mm. */
function weave(along: number, across: number, backlit: boolean): number {
  const threads = Math.sin(along * 2 * Math.PI * 72) * Math.sin(across * 4.9);
  const fibres = mottle(along * NOISE_PERIOD, across * 2.8);
  const tracks = 0.07 * streaks(across * 0.22) + 0.05 * streaks(across * 1.3);
  const texture = 0.13 * threads + 0.13 * fibres + tracks;
  return backlit ? 0.92 * (1 + 0.1 * texture) : 0.135 * (1 + texture);
}

/** Drawn aluminium with a socket screw in each period. `depth` is in mm from its inner edge. */
function rail(along: number, depth: number): number {
  const brushed = 0.36 * (1 + 0.09 * streaks(depth * 5) + 0.04 * mottle(along * 256, depth * 5));
  const bevelled = mix(0.7, brushed, ease((depth - 0.4) * 3)) * ease(0.3 + depth * 3);
  const x = (along - 0.33) * PERIOD * MM_PER_PIXEL;
  const y = depth - 4.6;
  const fromScrew = length(x, y);
  const hexagon = Math.max(Math.abs(y), 0.866 * Math.abs(x) + 0.5 * Math.abs(y));
  const head = mix(0.03, 0.17 - 0.025 * x, ease((hexagon - 1.1) * 4));
  const seated = mix(head, 0.03, ease((fromScrew - 2.2) * 4));
  return mix(seated, bevelled, ease((fromScrew - 2.6) * 4));
}
