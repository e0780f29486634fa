import { downloaded, upload } from '../../../test/transfers.ts';
import { startCell } from './cell.fixture.ts';

/** A cell that passes grey levels from 100 to 200, and knows these as good or bad. */
export async function cellKnowing(labels = { 150: 'good', 210: 'bad' }) {
  const cell = await startCell({ trigger: 'command' });
  const { call, deviceId } = cell;
  const mark = async (grey, label) => {
    cell.camera.shoot(Number(grey));
    await call('inspection.takeSample', { deviceId });
    await call('inspection.mark', { deviceId, label });
  };
  for (const [grey, label] of Object.entries(labels)) await mark(grey, label);
  return {
    ...cell,
    mark,
    async wrongAfter(change) {
      const { wrong } = await call('inspection.check', { change });
      return wrong.map(({ recipe, name, known }) => `${recipe} ${name} ${known}`);
    },
    export: async (input = {}) =>
      downloaded(call, (await call('recipes.export', { ids: ['part'], ...input })).download),
    upload: (archive) => upload(call, archive),
  };
}
