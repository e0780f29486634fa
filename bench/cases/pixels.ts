// Our pixel loops beside OpenCV's, each on one thread and on the same bytes.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import * as blob from '../../src/main/extensions/tools/blob/tool.ts';
import * as locate from '../../src/main/extensions/tools/locate/tool.ts';
import { blobsOf } from '../../src/main/extensions/tools/pixels/blobs.ts';
import { type Runs, runsBetween, runsOf } from '../../src/main/extensions/tools/pixels/runs.ts';
import type { Image } from '../../src/main/imaging/image.ts';
import { decodePixels } from '../../src/main/imaging/pixels/decode.ts';
import { UNMOVED } from '../../src/main/sdk-worker.ts';
import { compared, inTurns, median, millisecondsOf, type Row } from '../measure.ts';
import { FIVE_MEGAPIXELS, flangeImage, TWO_MEGAPIXELS } from '../scenes.ts';

const REPEATS = 11;

class OpenCv {
  readonly folder = mkdtempSync(join(tmpdir(), 'sightline-bench-'));
  readonly #python = spawn('/usr/bin/python3', [join(import.meta.dirname, 'opencv.py')], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  readonly #lines = createInterface(this.#python.stdout)[Symbol.asyncIterator]();

  fileOf({ width, height, data }: Image): object {
    const path = join(this.folder, randomUUID());
    writeFileSync(path, data);
    return { path, width, height };
  }

  /** Both times, and what OpenCV found. */
  async race<Found>(job: object, ours: () => unknown): Promise<[[number, number], Found]> {
    let found: unknown;
    const own = async (): Promise<number> => {
      const times = [];
      while (times.length < REPEATS) times.push(await millisecondsOf(ours));
      return median(times);
    };
    const peer = async (): Promise<number> => {
      this.#python.stdin.write(`${JSON.stringify({ ...job, repeats: REPEATS })}\n`);
      const { value } = await this.#lines.next();
      if (!value) throw new Error('OpenCV did not answer. Install python3-opencv.');
      const answer = JSON.parse(value);
      ({ found } = answer);
      return median(answer.times);
    };
    return [await inTurns(7, own, peer, 2), found as Found];
  }

  close(): void {
    this.#python.stdin.end();
    rmSync(this.folder, { recursive: true });
  }
}

/** A new key each time, so that a tool keeps nothing of the image. */
function inputOf<Params>(image: Image, params: Params) {
  return { image, params, imageKey: randomUUID(), pose: UNMOVED, taught: null };
}

async function blobs(openCv: OpenCv): Promise<Row> {
  const [image, level] = [flangeImage(TWO_MEGAPIXELS), 100];
  const params = {
    region: null,
    polarity: 'light',
    threshold: 'fixed',
    level,
    contrast: 15,
    window: 101,
    close: 0,
    open: 0,
    fill_holes: false,
    min_area: 1,
    max_area: null,
    min_roundness: 0,
  } as const;
  const run = () => blob.run(inputOf(image, params));
  const job = { kind: 'blobs', image: openCv.fileOf(image), level };
  const [times, theirs] = await openCv.race<number[][]>(job, run);
  const all = runsOf(null, UNMOVED, image) as Runs;
  const own = blobsOf(runsBetween(image, all, level + 1, 255), 1).map(
    ({ left, top, right, bottom, area }) => [left, top, right - left, bottom - top, area],
  );
  const isSame =
    own.sort().join() === theirs.sort().join() && run().measurements.count === theirs.length;
  console.error(`  ${own.length} blobs, OpenCV ${theirs.length}`);
  const target = 'at most 1/2, the same blobs';
  return compared('Threshold and blobs, 2 MP', times, 'ms', target, (r) => r <= 1 / 2 && isSame);
}

async function pattern(openCv: OpenCv): Promise<Row> {
  const taughtOn = flangeImage(TWO_MEGAPIXELS);
  const image = flangeImage(TWO_MEGAPIXELS, { frameNumber: 1, shift: 37 });
  const [x, y, side] = [PATTERN.x, PATTERN.y, 128];
  const region = { shape: 'rectangle', x, y, width: side, height: side } as const;
  const onePart = { exclude: [], search: null, max_count: 1, scale_range: 0 };
  const params = { region, angle_range: 0, min_score: 40, ...onePart };
  const taught = { key: 'bench', bytes: locate.teach(inputOf(taughtOn, params)) };
  const run = () => locate.run({ ...inputOf(image, params), taught });
  const files = { image: openCv.fileOf(image), taught: openCv.fileOf(taughtOn) };
  const job = { kind: 'locate', ...files, x, y, side };
  const [times, [left, top]] = await openCv.race<[number, number]>(job, run);
  const { x: ownX = NaN, y: ownY = NaN } = run().measurements;
  const off = Math.hypot(ownX - side / 2 - left, ownY - side / 2 - top);
  console.error(`  ${off.toFixed(2)} px from OpenCV's place`);
  const name = 'Locate a 128 px pattern in 2 MP';
  return compared(name, times, 'ms', 'at most 1/10, the same place', (r) => r <= 0.1 && off < 0.5);
}

async function bayer(openCv: OpenCv): Promise<Row> {
  const cells = flangeImage(FIVE_MEGAPIXELS);
  const { width, height } = cells;
  const data = new Uint8Array(new SharedArrayBuffer(3 * width * height));
  const to = join(openCv.folder, 'rgb');
  const [times] = await openCv.race({ kind: 'bayer', image: openCv.fileOf(cells), to }, () =>
    decodePixels({ ...cells, format: 'BayerRG8' }, { width, height, format: 'RGB8', data }),
  );
  // The two fill the outermost pixels differently.
  const isInner = (pixel: number): boolean =>
    (pixel + 1) % width > 1 && pixel > width && pixel < width * (height - 1);
  const isSame = readFileSync(to).every(
    (value, at) => Math.abs(value - (data[at] ?? 0)) <= 1 || !isInner(Math.floor(at / 3)),
  );
  const target = 'at most 3, the same pixels';
  return compared('Bayer to RGB, 5 MP', times, 'ms', target, (r) => r <= 3 && isSame);
}

/** Where the rim of a bore meets the raised face. */
const PATTERN = { x: 530, y: 170 };

export async function measure(): Promise<Row[]> {
  const openCv = new OpenCv();
  try {
    return [await blobs(openCv), await pattern(openCv), await bayer(openCv)];
  } finally {
    openCv.close();
  }
}
