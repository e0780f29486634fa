import { valueAt } from '../../../../shared/json.ts';

const KINDS = {
  locate: {
    locates: true,
    outputs: [{ name: 'position', title: 'Position', kind: 'point' }],
    measurements: [{ name: 'score', title: 'Score' }],
  },
  blob: { measurements: [{ name: 'area', title: 'Area' }] },
  formula: { measurements: [] },
};
const schema = { properties: { follows: { type: ['boolean', 'string'] } } };

/** The props of the last of these tools. Each is its entry, with its `places` on the held image. */
export function lastOf(entries) {
  const tools = Object.entries(entries).map(([id, { type, enabled = true, places }]) => ({
    id,
    name: id,
    type,
    enabled,
    info: { ...KINDS[type], schema },
    outcome: { measurements: [], places },
  }));
  const params = { tools: entries };
  const shown = (...path) => valueAt(params, path);
  return { setup: { tools, shown, tuning: { device: { params } } }, tool: tools.at(-1) };
}
