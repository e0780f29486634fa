import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { downloaded, upload } from '../../../../test/transfers.ts';
import { planeOf } from '../../../shared/calibration.ts';
import { CALIBRATION_FILE } from '../../../shared/contract/calibration.ts';
import { StationError } from '../../../shared/errors.ts';
import { toImage, toPlane } from '../../../shared/plane.ts';
import {
  BOARD,
  PLACEMENTS,
  pgmOf,
  photograph,
  truePlane,
  trueView,
  WIDE_CAMERA,
} from '../../imaging/calibration/scene.fixture.ts';
import { geometryOf } from '../../imaging/camera/geometry.ts';
import { Contents } from '../../recipes/file-contents.ts';
import { Recipes } from '../../recipes/recipes.ts';
import { startCell } from '../cell.fixture.ts';
import { geometryAsked } from './fitting.ts';

const FLAT = PLACEMENTS.at(-1);
const PLANE = truePlane(WIDE_CAMERA, FLAT);
const HOLE = { x: 70, y: 40 };
/** A hole of 30 mm, far enough out for the lens to shrink it. */
const PART = photograph(WIDE_CAMERA, FLAT, (x, y) =>
  Math.hypot(x - HOLE.x, y - HOLE.y) < 15 ? 30 : 220,
);
const LAID = photograph(WIDE_CAMERA, FLAT);
const bore = {
  type: 'caliper',
  name: 'Bore',
  region: { shape: 'circle', ...toImage(PLANE, HOLE), radius: 28 },
};
const TRUE_SIZE = { value: expect.closeTo(30, 1), unit: 'mm' };
const SENSOR = {
  BinningHorizontal: [1, 2],
  OffsetX: [0, 100],
  Width: [640, 640],
  Height: [480, 480],
};

/** The part from column `left` on, with `step` by `step` pixels made one. */
function windowOf({ width, height, data }, { step, left }) {
  const [across, down] = [width / step - left, height / step];
  const pixels = Uint8Array.from({ length: across * down }, (_, at) => {
    const corner = Math.floor(at / across) * step * width + ((at % across) + left) * step;
    const block = Array.from(
      { length: step ** 2 },
      (_, n) => data[corner + (n % step) + Math.floor(n / step) * width],
    );
    return Math.round(block.reduce((a, b) => a + b) / block.length);
  });
  return { width: across, height: down, format: 'Mono8', data: pixels };
}

async function startBench(tool = bore) {
  const cell = await startCell({ tools: { bore: tool } }, { features: SENSOR });
  const cameraId = cell.device().id;
  const ask = (name, input = {}) =>
    cell.call(`calibration.${name}`, { deviceId: cameraId, ...input });
  /** The inspection is paused meanwhile, as the screen has it. */
  const withBoard = async (image, name) => {
    await cell.call('inspection.pause', { paused: true });
    cell.camera.show(image);
    return ask(name, { board: BOARD }).finally(() =>
      cell.call('inspection.pause', { paused: false }),
    );
  };
  const outcomeOf = async (image = PART) => {
    const before = cell.results.length;
    cell.camera.show(image);
    await expect.poll(() => cell.results.length, { interval: 2 }).toBe(before + 1);
    return cell.results[before];
  };
  return {
    ...cell,
    cameraId,
    ask,
    withBoard,
    outcomeOf,
    measured: async (image, name = 'diameter') => valueIn(await outcomeOf(image), name),
    async calibrate(step) {
      const { view } = await withBoard(LAID, 'findBoard');
      const tilted = PLACEMENTS.slice(0, -1).map((at) => ({
        ...view,
        ...trueView(WIDE_CAMERA, at),
      }));
      await ask('calibrate', { board: BOARD, views: [...tilted, view], step });
    },
    commit: () => cell.call('draft.commit', { id: 'part' }),
    findings: () => cell.call('inspection.check', { change: { kind: 'draft', id: 'part' } }),
  };
}

const valueIn = (outcome, wanted = 'diameter') =>
  outcome.tools[0]?.measurements.find(({ name }) => name === wanted);

test('a calibration reaches the line and the held image with no restart, and undo takes it back', async () => {
  const bench = await startBench();
  const { deviceId, call } = bench;
  expect(await bench.measured()).toMatchObject({ unit: 'px' });
  await call('inspection.takeSample', { deviceId });
  const done = [...bench.camera.log];

  await bench.calibrate('one');
  expect(await bench.measured()).toMatchObject(TRUE_SIZE);
  await expect
    .poll(async () => valueIn((await call('inspection.sample', { deviceId })).outcome))
    .toMatchObject(TRUE_SIZE);
  expect(bench.camera.log).toEqual(done);
  expect(bench.results).toHaveLength(2);

  await call('draft.undo', { deviceId: bench.cameraId, step: 'one' });
  expect(await bench.measured()).toMatchObject({ unit: 'px' });
});

test('a calibration that is held back reaches the line only with the commit', async () => {
  const bench = await startBench();
  await bench.call('draft.holdBack', { id: 'part', heldBack: true });
  await bench.calibrate();
  expect(await bench.measured()).toMatchObject({ unit: 'px' });
  await bench.commit();
  expect(await bench.measured()).toMatchObject(TRUE_SIZE);
});

test('it follows binning and offset, and rejects an image that they do not explain', async () => {
  const bench = await startBench();
  await bench.calibrate();
  const { value: x } = await bench.measured(PART, 'x');
  await bench.edit({ BinningHorizontal: 2, OffsetX: 40, Width: 280, Height: 240 });
  const binned = windowOf(PART, { step: 2, left: 40 });
  const outcome = await bench.outcomeOf(binned);
  expect(valueIn(outcome).value).toBeCloseTo(30, 0.7);
  expect(valueIn(outcome, 'x').value).toBeCloseTo(x, 1);
  expect(await bench.outcomeOf(PART)).toMatchObject({
    pass: false,
    reason: expect.stringContaining('640 x 480'),
  });
  await bench.outcomeOf(binned);

  // A camera that plays recordings of those images is not binned itself.
  const player = await bench.call('draft.addDevice', {
    id: 'part',
    type: 'manual',
    name: 'Player',
    params: { serial: 'P' },
  });
  await bench.ask('copy', { deviceId: player.deviceId, from: bench.cameraId });
  const { calibration } = await bench.ask('get', { deviceId: player.deviceId });
  const { plane } = planeOf(calibration, { width: 280, height: 240 });
  const seen = toImage(PLANE, HOLE);
  expect(toPlane(plane, { x: seen.x / 2 - 40, y: seen.y / 2 }).x).toBeCloseTo(x, 1);
});

test('an image from before a change of the sensor is no view, and views of two sensors make no set', async () => {
  const bench = await startBench();
  const { view: earlier } = await bench.withBoard(LAID, 'findBoard');
  await bench.edit({ OffsetX: 8 });
  expect((await bench.ask('findBoard', { board: BOARD })).missing.key).toBe('calibration.no-image');
  const { view } = await bench.withBoard(LAID, 'findBoard');
  const input = { board: BOARD, views: [earlier, view] };
  expect(await bench.ask('fit', input)).toMatchObject({
    view: 0,
    refusal: { key: 'calibration.view-of-other-settings' },
  });
  await expect(bench.ask('calibrate', input)).rejects.toThrow('View 1 was taken with another');
  expect((await bench.ask('get')).calibration).toBeNull();
});

test('the held image is judged anew when a camera that was away turns out to be another', async () => {
  const bench = await startBench();
  const { call, camera, deviceId } = bench;
  await bench.calibrate();
  await bench.outcomeOf();
  await call('inspection.takeSample', { deviceId });
  const passes = async () => (await call('inspection.sample', { deviceId })).outcome.pass;
  camera.connecting = () => Promise.reject(new StationError('unavailable', 'It is unplugged.'));
  await bench.edit({ serial: 'B' });
  expect(await passes()).toBe(true);
  camera.connecting = () => undefined;
  await call('devices.restart', { deviceId: bench.cameraId });
  await expect.poll(passes).toBe(false);
});

test('another camera rejects every part until the board has shown that the calibration holds', async () => {
  const bench = await startBench();
  await bench.calibrate();
  await bench.edit({ serial: 'B' });
  await expect.poll(async () => (await bench.ask('get')).isForeign).toBe(true);
  const reason = expect.stringContaining('taken on manual camera A, but this is manual camera B');
  expect(await bench.outcomeOf()).toMatchObject({ pass: false, reason });
  expect((await bench.findings()).misfits).toMatchObject([{ message: reason }]);

  const nearer = photograph(WIDE_CAMERA, { ...FLAT, distance: FLAT.distance + 15 });
  expect((await bench.withBoard(nearer, 'check')).check.verdict).toBe('moved');
  await expect(bench.withBoard(nearer, 'adopt')).rejects.toMatchObject({ code: 'conflict' });
  await bench.withBoard(LAID, 'adopt');
  expect(await bench.measured()).toMatchObject(TRUE_SIZE);
});

test('a damaged file rejects every part, and the recipe still runs', async () => {
  const bench = await startBench();
  const id = await upload(bench.call, '{"format":', CALIBRATION_FILE);
  await bench.call('draft.putFile', { deviceId: bench.cameraId, upload: id });
  expect(await bench.outcomeOf()).toMatchObject({
    pass: false,
    reason: expect.stringContaining('damaged'),
  });

  await bench.calibrate();
  await bench.commit();
  const [{ sha256 }] = await bench.call('files.list', { deviceId: bench.cameraId });
  writeFileSync((await bench.services.get(Contents)).pathOf(sha256), '');
  await bench.activate('other');
  await bench.activate('part');
  await expect.poll(() => bench.actors.statuses()[1].state).toBe('running');
  expect((await bench.ask('get')).misfit.key).toBe('calibration.damaged');
});

test('the check before a commit names limits whose unit has changed, and judges known images in millimetres', async () => {
  const bench = await startBench({ ...bore, limits: { diameter: { min: 50, max: 70 } } });
  const { deviceId, call } = bench;
  expect((await bench.outcomeOf()).pass).toBe(true);
  await call('inspection.takeSample', { deviceId });
  await call('inspection.mark', { deviceId, label: 'good' });
  await bench.calibrate();
  expect(await bench.findings()).toMatchObject({
    wrong: [{ draft: { reason: expect.stringContaining('mm') } }],
    misfits: [{ message: expect.stringMatching(/now in mm.*: Bore/) }],
  });
  await bench.set('tools.bore.limits.diameter', { min: 29, max: 31 });
  expect(await bench.findings()).toEqual({ wrong: [], misfits: [] });

  await bench.commit();
  const sheet = await (await bench.services.get(Recipes)).sheet('part');
  expect(sheet[1].fields).toContainEqual(expect.objectContaining({ value: 29, unit: 'mm' }));
  await call('draft.removeFile', { deviceId: bench.cameraId, path: CALIBRATION_FILE });
  expect((await bench.findings()).misfits).toMatchObject([
    { message: expect.stringContaining('now in px') },
  ]);
});

test('it travels with an export, judges files by a recipe that does not run, and is offered to other recipes', async () => {
  const bench = await startBench();
  await bench.calibrate();
  await bench.commit();
  const archive = await downloaded(
    bench.call,
    (await bench.call('recipes.export', { ids: ['part'] })).download,
  );
  await bench.activate('other');
  const image = await upload(bench.call, pgmOf(PART), 'part.pgm');
  expect(
    valueIn(await bench.call('inspection.judge', { upload: image, recipeId: 'part' })),
  ).toMatchObject(TRUE_SIZE);

  const other = { deviceId: bench.device().id };
  await expect.poll(() => bench.ask('offers', other)).toMatchObject([{ recipe: 'part' }]);
  await bench.ask('copy', { ...other, from: bench.cameraId });
  expect(await bench.ask('get', other)).toMatchObject({
    misfit: null,
    calibration: { camera: { id: 'manual camera A' } },
  });
  expect(await bench.ask('offers', other)).toEqual([]);

  const elsewhere = await startCell();
  await elsewhere.call('imports.apply', {
    upload: await upload(elsewhere.call, archive),
    recipes: [{ id: 'part', choice: 'replace' }],
    replaceActive: true,
  });
  const there = await elsewhere.call('calibration.get', { deviceId: elsewhere.device().id });
  expect(there.calibration).toEqual((await bench.ask('get')).calibration);
});

test("a robot's mirrored coordinates give the positions, and pairs that disagree are refused", async () => {
  const bench = await startBench();
  await bench.calibrate();
  const ofRobot = ({ x, y }) => ({ x: 400 + y, y: -100 + x });
  const pairs = [
    { x: -80, y: -50 },
    { x: 90, y: -40 },
    { x: 0, y: 60 },
  ].map((point) => ({ pixel: toImage(PLANE, point), robot: ofRobot(point) }));
  const mistyped = pairs.with(0, { ...pairs[0], robot: { x: 0, y: 0 } });
  await expect(bench.ask('setRobot', { pairs: mistyped })).rejects.toMatchObject({
    code: 'invalid_input',
  });
  await bench.ask('setRobot', { pairs });
  expect((await bench.ask('get')).calibration.robot.mirrored).toBe(true);
  const outcome = await bench.outcomeOf();
  expect(valueIn(outcome, 'x').value).toBeCloseTo(ofRobot(HOLE).x, 1);
  expect(valueIn(outcome, 'y').value).toBeCloseTo(ofRobot(HOLE).y, 1);
});

test("a circle's centre is shown at the pixel that is measured, since a robot's point may be put on it", async () => {
  const bench = await startBench();
  await bench.calibrate();
  const { x, y } = toImage(PLANE, HOLE);
  expect((await bench.outcomeOf()).tools[0].figures.circle).toMatchObject({
    x: expect.closeTo(x, 1),
    y: expect.closeTo(y, 1),
  });
});

test('an imported lens rejects until one image has given it a plane, and its export judges a file', async () => {
  const bench = await startBench();
  const { fx, fy, cx, cy, distortion } = WIDE_CAMERA.lens;
  const ros = `image_width: 640
image_height: 480
camera_matrix: {rows: 3, cols: 3, data: [${[fx, 0, cx - 0.5, 0, fy, cy - 0.5, 0, 0, 1]}]}
distortion_model: plumb_bob
distortion_coefficients: {rows: 1, cols: 5, data: [${distortion}]}`;
  await bench.ask('import', { upload: await upload(bench.call, ros, 'top.yaml') });
  expect(await bench.outcomeOf()).toMatchObject({
    pass: false,
    reason: expect.stringContaining('no plane'),
  });
  const { view } = await bench.withBoard(LAID, 'findBoard');
  await bench.ask('calibrate', { board: BOARD, views: [view], keepLens: true });
  expect(await bench.measured()).toMatchObject(TRUE_SIZE);

  const { calibration } = await bench.ask('get');
  expect(calibration.lens.fx).toBe(fx);
  const outcome = await bench.call('inspection.judge', {
    upload: await upload(bench.call, pgmOf(PART), 'part.pgm'),
    tool: bore,
    calibration: await upload(bench.call, JSON.stringify(calibration), 'top.json'),
  });
  expect(valueIn(outcome)).toMatchObject(TRUE_SIZE);
});

test('a camera that does not run is taken to have the geometry of its calibration, whatever its settings left out', () => {
  const features = fc.record({
    BinningHorizontal: fc.constantFrom(1, 2, 4),
    OffsetX: fc.nat(500),
    OffsetY: fc.nat(500),
    Width: fc.integer({ min: 16, max: 4000 }),
    Height: fc.integer({ min: 16, max: 4000 }),
    ReverseX: fc.boolean(),
  });
  fc.assert(
    fc.property(features, fc.infiniteStream(fc.boolean()), (held, isSet) => {
      const then = geometryOf(Object.entries(held));
      const settings = Object.entries(held).filter(() => isSet.next().value);
      expect(geometryAsked(settings, then)).toEqual(then);
    }),
  );
});
