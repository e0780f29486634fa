import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import bwip from 'bwip-js';
import sharp from 'sharp';
import { shoot } from '../src/main/extensions/demo/parts.fixture.ts';
import { halfOf, texture, tiff } from '../src/main/imaging/codecs/files.fixture.ts';
import { expect, sightline, test } from './station.ts';
import { drawWashers } from './washers.ts';

const linesOf = ({ stdout }) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

test('inspect judges files by a tool, with no station running', async ({
  unstarted: { dataFolder },
}) => {
  const inspect = (...args) => sightline(['inspect', '--json', '--data', dataFolder, ...args]);
  const washers = await drawWashers(dataFolder, [120, 126]);
  const region = 'region={"shape":"circle","x":320,"y":240,"radius":60}';
  const measured = await inspect(
    '--tool',
    'caliper',
    '--set',
    region,
    '--set',
    'limits.diameter.max=122',
    ...washers,
  );
  expect(measured.code).toBe(0);
  expect(linesOf(measured)).toMatchObject([
    { file: washers[0], pass: true, diameter: expect.closeTo(120, 0) },
    { file: washers[1], pass: false, diameter: expect.closeTo(126, 0) },
  ]);

  const [code, broken] = [join(dataFolder, 'code.png'), join(dataFolder, 'broken.png')];
  writeFileSync(
    code,
    await bwip.toBuffer({
      bcid: 'datamatrix',
      text: '007',
      scale: 4,
      padding: 10,
      backgroundcolor: 'ffffff',
    }),
  );
  writeFileSync(broken, readFileSync(code).subarray(0, 60));
  const read = await inspect('--tool', 'code', '--set', 'match=007', broken, code);
  expect(read).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('broken.png cannot be read'),
  });
  expect(linesOf(read)).toMatchObject([
    { pass: false },
    { pass: true, text: '007', symbology: 'Data Matrix', reads: [{ text: '007' }] },
  ]);
  expect(await inspect('--tool', 'blob', '--set', 'treshold=local', code)).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining('treshold'),
  });
});

test('inspect judges by a recipe, and results export writes what the station has judged', async ({
  station,
}) => {
  const files = [];
  for (const defectPercent of [0, 100]) {
    const { data, width, height } = shoot({ product: 'bracket', seed: 5, defectPercent }, 1);
    files.push(join(station.dataFolder, `${defectPercent}.png`));
    await sharp(Buffer.from(data), { raw: { width, height, channels: 1 } }).toFile(files.at(-1));
  }
  const data = ['--data', station.dataFolder];
  expect(
    linesOf(await sightline(['inspect', '--recipe', 'bracket', '--json', ...data, ...files])),
  ).toMatchObject([{ pass: true, 'Bore 1.diameter': expect.closeTo(11, 0) }, { pass: false }]);
  await station.api('POST', '/inspection/trigger', {});
  await station.stop();
  const { stdout } = await sightline(['results', 'export', '--recipe', 'flange', ...data]);
  expect(stdout).toMatch(/^\ufeffid,time,recipe,.*\r\n1,20.*Z,flange,1,no,Inspection,(pass|fail),/);
});

test('inspect refuses a damaged file, and takes or asks for a bit depth', async ({
  unstarted: { dataFolder },
}) => {
  const rows = Array(8).fill(Array(8).fill(856));
  const files = Object.entries({
    'untagged.tif': tiff({ rows, bits: 16 }),
    'tagged.tif': tiff({ rows, bits: 16, tags: { 281: [4095] } }),
    'half.jpg': halfOf(await texture().jpeg().toBuffer()),
  }).map(([name, content]) => {
    writeFileSync(join(dataFolder, name), content);
    return join(dataFolder, name);
  });
  const inspect = (...args) =>
    sightline(['inspect', '--json', '--data', dataFolder, '--tool', 'brightness', ...args]);
  const right = { mean: expect.closeTo(53.3, 1) };

  const untold = await inspect(...files);
  expect(linesOf(untold)).toMatchObject([
    { mean: expect.closeTo(3.3, 1) },
    right,
    { pass: false, reason: expect.stringContaining('damaged') },
  ]);
  expect(untold.code).toBe(1);
  expect(untold.stderr).toMatch(/untagged\.tif.*--bit-depth/);
  const told = await inspect('--bit-depth', '12', files[0]);
  expect([linesOf(told), told.stderr]).toMatchObject([[right], '']);

  // The sample is read at that depth too, or it would be 16 times darker than the part.
  const taught = await sightline([
    ...['inspect', '--json', '--data', dataFolder, '--bit-depth', '12'],
    ...['--tool', 'difference', '--teach', files[0], files[1]],
  ]);
  expect(linesOf(taught)).toMatchObject([{ pass: true }]);
});
