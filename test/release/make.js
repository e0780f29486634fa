// Makes the fixtures with a built checkout of a release: npx node test/release/make.js CHECKOUT
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { makeData } from './making/data.js';
import { Product } from './product.js';

const checkout = resolve(process.argv[2]);
const git = (...words) => execFileSync('git', ['-C', checkout, ...words], { encoding: 'utf8' });
if (git('rev-parse', 'HEAD').trim() !== '328c3d5ab90df3ef5d1c7e28d6cac423d0ed34fa')
  throw new Error(`${checkout} is no release.`);
const fixtures = join(import.meta.dirname, '0.1.0');
const scratch = mkdtempSync(join(tmpdir(), 'sightline-release-'));
try {
  rmSync(fixtures, { recursive: true, force: true });
  mkdirSync(fixtures);
  const facts = await makeData(new Product(checkout, join(scratch, 'data')), fixtures, scratch);
  writeFileSync(join(fixtures, 'facts.json'), `${JSON.stringify(facts)}\n`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
