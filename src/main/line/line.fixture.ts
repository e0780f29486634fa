import { expect } from 'vitest';
import { lamp, startCell } from '../inspection/cell.fixture.ts';
import results from '../results/extension.ts';
import { links } from './extension.ts';

const recipe = (limits) => [
  { type: 'manual', params: {} },
  {
    type: 'inspection',
    name: 'Check',
    params: { tools: { lamp: { ...lamp, limits } }, outputs: ['lamp.mean'], images: 'none' },
  },
];

/**
 * A cell with a link. Its triggered camera shows `cell.grey`, or nothing while that is null.
 * Recipe 1 (`part`) passes from 100 to 200, 3 (`dark`) up to 99, and 2 (`other`) has no inspection.
 */
export async function startLinked(extension, flags, options = {}) {
  const cell = await startCell(
    {
      trigger: 'command',
      outputs: ['lamp.mean', 'gone.width'],
      images: 'none',
      alarm_reject_run: 0,
      alarm_min_yield: 0,
    },
    {
      flags,
      ...options,
      extensions: [links, results, extension, ...(options.extensions ?? [])],
      others: { dark: recipe({ mean: { max: 99 } }), ...options.others },
      onTrigger: (camera) => cell.grey !== null && camera.shoot(cell.grey),
    },
  );
  cell.grey = 150;
  cell.link = async () => (await cell.call('links.list'))[0];
  cell.audit = async () => (await cell.call('audit.list')).entries;
  await expect.poll(async () => (await cell.status()).state).toBe('running');
  return cell;
}
