// Makes a release's fixtures with a built checkout of it. README.md has the steps.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { releasedListOf } from '../../scripts/surface/released.js';
import { surfaceOf } from '../../scripts/surface/surface.js';
import { breaks } from './compare.js';
import { makeData } from './making/data.js';
import { refuseTraces } from './making/traces.js';
import { Product } from './product.js';
import { releases } from './releases.js';
import { recordVisit, visits } from './visits/index.js';

function versionIn(checkout) {
  const git = (...words) => execFileSync('git', ['-C', checkout, ...words], { encoding: 'utf8' });
  const commit = git('rev-parse', 'HEAD').trim();
  const version = Object.keys(releases).find((name) => releases[name] === commit);
  if (!version) throw new Error(`${checkout} is at ${commit}, which releases.js does not list.`);
  if (git('status', '--porcelain')) throw new Error(`${checkout} has changes. Take them back.`);
  return version;
}

/** Each visit is made twice, so that no record holds what differs from run to run. */
async function recordVisits(checkout, fixtures) {
  mkdirSync(join(fixtures, 'records'), { recursive: true });
  for (const name of Object.keys(visits)) {
    console.error(`Recording ${name}`);
    const record = await recordVisit(name, checkout, fixtures);
    const unsteady = breaks(record, await recordVisit(name, checkout, fixtures));
    if (unsteady.length > 0) throw new Error(`Two visits differ:\n${unsteady.join('\n')}`);
    writeFileSync(join(fixtures, 'records', `${name}.json`), `${JSON.stringify(record)}\n`);
  }
}

/** Works in `scratch`, so that a failure leaves the fixtures as they were. */
async function make(checkout, keepData, scratch) {
  const version = versionIn(checkout);
  const [kept, fixtures] = [import.meta.dirname, scratch].map((folder) => join(folder, version));
  if (keepData) cpSync(kept, fixtures, { recursive: true });
  else {
    mkdirSync(fixtures);
    const facts = await makeData(new Product(checkout, join(scratch, 'data')), fixtures, scratch);
    writeFileSync(join(fixtures, 'facts.json'), `${JSON.stringify(facts)}\n`);
  }
  await recordVisits(checkout, fixtures);
  await refuseTraces(fixtures, checkout);
  const surface = await surfaceOf(checkout);
  rmSync(kept, { recursive: true, force: true });
  cpSync(fixtures, kept, { recursive: true });
  writeFileSync(releasedListOf(version), `${surface.join('\n')}\n`);
}

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { 'keep-data': { type: 'boolean' } },
});
if (positionals.length !== 1) {
  console.error('Usage: npx node test/release/make.js CHECKOUT [--keep-data]');
  process.exit(2);
}
const scratch = mkdtempSync(join(tmpdir(), 'sightline-release-'));
try {
  await make(resolve(positionals[0]), values['keep-data'], scratch);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
