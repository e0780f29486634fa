import fc from 'fast-check';
import { expect, test } from './station.ts';

const gainOf = ({ params }) => params.gain_db ?? 0;

/** What a restart must bring back: the active recipe, and each recipe's revision and gains. */
async function observe(station) {
  const state = { active: (await station.api('GET', '/station')).activeRecipe.id };
  for (const id of ['flange', 'gear']) {
    const { revision, devices, committedDevices } = await station.api('GET', `/recipes/${id}`);
    const [live, committed] = [gainOf(devices[0]), gainOf(committedDevices[0])];
    state[id] = { revision, deviceId: devices[0].id, live, committed };
  }
  return state;
}

/** The next request of an endless round of edits, commits and switches, and the state after it. */
function nextStep(state, count) {
  const { active } = state;
  const recipe = state[active];
  if (count % 2 === 0 || recipe.live === recipe.committed) {
    const live = 1 + (Math.floor(Math.max(recipe.live, recipe.committed)) % 9) + (count % 2) / 2;
    const changes = [{ path: ['gain_db'], value: live }];
    return [
      ['PATCH', `/devices/${recipe.deviceId}`, { changes }],
      { ...state, [active]: { ...recipe, live } },
    ];
  }
  const committed = { ...recipe, revision: recipe.revision + 1, committed: recipe.live };
  if (count % 4 === 1)
    return [['POST', `/recipes/${active}/commit`], { ...state, [active]: committed }];
  const other = active === 'gear' ? 'flange' : 'gear';
  const request = ['POST', `/recipes/${other}/activate`, { draft: 'commit' }];
  return [request, { ...state, [active]: committed, active: other }];
}

test('a kill during saves loses nothing that was acknowledged', async ({ station }) => {
  const moments = fc.sample(fc.integer({ min: 20, max: 400 }), { seed: 7, numRuns: 10 });
  let count = 0;
  for (const milliseconds of moments) {
    let acknowledged = await observe(station);
    let inFlight = acknowledged;
    const killed = new Promise((resolve) =>
      setTimeout(() => resolve(station.stop('SIGKILL')), milliseconds),
    );
    try {
      for (;;) {
        const [request, after] = nextStep(acknowledged, count++);
        inFlight = after;
        await station.api(...request);
        acknowledged = after;
      }
    } catch (error) {
      // Only the lost connection may end the round, not a refusal.
      if (!(error instanceof TypeError)) throw error;
    }
    await killed;
    await station.start();
    expect([acknowledged, inFlight]).toContainEqual(await observe(station));
    expect((await station.api('GET', '/station')).notices).toEqual([]);
  }
  const { flange, gear } = await observe(station);
  expect(flange.revision + gear.revision).toBeGreaterThan(2);
});
