// These run the built product: `npm test -- release` builds it first.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packageFolder } from '../../bin/pinned-node.js';
import { Broker } from '../broker.ts';
import { scratchFolder } from '../scratch.ts';
import { breaks, countedByPart } from './compare.js';
import { releases } from './releases.js';
import { readJson, recordVisit } from './visits/index.js';

describe.each(Object.keys(releases))('what %s left', { timeout: 120_000 }, (version) => {
  const fixtures = join(import.meta.dirname, version);
  const recorded = (name) => readJson(fixtures, 'records', `${name}.json`);
  const breaksIn = async (name, released = recorded(name)) =>
    breaks(released, await recordVisit(name, packageFolder, fixtures));

  test.for([
    ['its recipes, accounts, alarms and taught tools open whole', 'store'],
    ['its backup restores them on a new station', 'backup'],
    ['its export imports, and judges as it did', 'exchange'],
    ['its recipe with a URL camera still inspects', 'urlCamera'],
    ['the extension that it scaffolded loads and works', 'scaffold'],
    ['an extension on sightline/unstable loads and works', 'gate'],
    ['the Modbus registers read as they did', 'modbus'],
  ])('%s', async ([, name]) => {
    expect(await breaksIn(name)).toEqual([]);
  });

  test('its results open whole, and are counted by the part', async () => {
    const { parts } = readJson(fixtures, 'facts.json');
    expect(await breaksIn('results', countedByPart(recorded('results'), parts))).toEqual([]);
  });

  test('its outbox is delivered, and the MQTT topics read as they did', async ({ skip }) => {
    Broker.skipUnlessInstalled(skip);
    expect(await breaksIn('mqtt')).toEqual([]);
  });
});

test('fixtures are made from a released commit only', () => {
  const checkout = scratchFolder();
  const author = ['-c', 'user.name=A', '-c', 'user.email=a@example.org'];
  for (const words of [['init'], [...author, 'commit', '--allow-empty', '-m', 'Not released']])
    spawnSync('git', words, { cwd: checkout });
  const make = join(import.meta.dirname, 'make.js');
  const { status, stderr } = spawnSync(process.execPath, [make, checkout], { encoding: 'utf8' });
  expect(stderr).toContain('which releases.js does not list');
  expect(status).toBe(1);
});
