// The first test reads the built types: `npm test -- surface` builds them first.
import { Command, Option } from 'commander';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { packageFolder } from '../../bin/pinned-node.js';
import { commandsOf } from './commands.js';
import { fieldsOf } from './fields.js';
import { describeLosses, releasedLines } from './released.js';
import { surfaceOf } from './surface.js';

const released = releasedLines();

test('nothing that was released is gone', { timeout: 120_000 }, async () => {
  const surface = await surfaceOf(packageFolder, [...released, 'builtIn never-released']);
  expect(describeLosses(surface)).toBe('');
  expect(surface).not.toContain('builtIn never-released');
});

test.for([
  'route GET /metrics',
  'route GET /api/recipe/get_all',
  'route SOCKET /api/v1/calls',
  'call results.list at GET /api/v1/results',
  'call results.list input verdict = "fail"',
  'call results.list output results.*.partId',
  'command sightline results export --decimal-comma',
  'setting modbus.word_order',
  'device url-camera param interval_ms',
  'tool caliper param reach',
  'builtIn simulated-camera',
  'export sightline/sdk type NumberedPart',
  'export sightline/unstable value Links.add',
  'export sightline/unstable/worker value toCsv',
])('the check names "%s" when it is gone', (line) => {
  const [, ...gone] = describeLosses(released.filter((other) => other !== line)).split('\n  ');
  expect(gone).toContain(line);
});

test('a schema is listed with its nested fields and their choices', () => {
  const rows = z.array(z.object({ side: z.enum(['left']).nullable() }));
  expect(new Set(fieldsOf(z.toJSONSchema(z.object({ rows })), 'output'))).toEqual(
    new Set(['output rows', 'output rows.*.side', 'output rows.*.side = "left"']),
  );
});

test('a command that is renamed is kept by an alias, and a flag that takes a value now is not', () => {
  const before = new Command('old').option('--json').argument('[file]');
  const now = new Command('new').alias('old').addOption(new Option('--json <style>'));
  const kept = commandsOf(now.argument('<file>'));
  expect(commandsOf(before).filter((line) => !kept.includes(line))).toEqual([
    'command old argument 1 is optional',
    'command old --json',
  ]);
});
