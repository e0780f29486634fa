import { beforeAll, expect, test } from 'vitest';
import { helperIds, RESERVATION_MS, reserveFakeCamera } from '../../../../../test/fake-camera.ts';
import { seededRandom } from '../simulated/noise.ts';
import { imageOf, recipe, SOFTWARE, startRelayedLine } from './relayed-line.fixture.ts';

beforeAll(reserveFakeCamera, RESERVATION_MS);

const PARTS = 2000;
const TIMEOUT_MS = 500;
const check = { timeout_ms: TIMEOUT_MS, alarm_reject_run: 0, alarm_min_yield: 0 };
const RECIPES = {
  triggered: recipe({ ...SOFTWARE, ExposureTime: 1000 }, { check }),
  narrow: recipe({ ...SOFTWARE, ExposureTime: 2000, Width: 48 }, { check }),
  free: recipe({ AcquisitionFrameRate: 100, ExposureTime: 1000 }, { check }),
};
/** How many of the parts each befalls. A fault of a frame also hits a free-running camera. */
const EVENTS = {
  swallow: 6,
  lose: 8,
  damage: 8,
  behead: 4,
  late: 8,
  tap: 20,
  'refused tap': 10,
  'switch by the PLC': 10,
  'switch from the screen': 10,
  'kill the helper': 3,
};
/** The camera is restarted before these parts, and comes back without a latch or with one. */
const RESTARTS = { 1000: null, 1500: 'registers' };

function planOf(random) {
  const anyPart = () => 1 + Math.floor(random() * PARTS);
  const plan = new Map(Object.keys(RESTARTS).map((at) => [Number(at), 'restart the camera']));
  for (const event of Object.entries(EVENTS).flatMap(([one, count]) => Array(count).fill(one))) {
    let at = anyPart();
    while (plan.has(at)) at = anyPart();
    plan.set(at, event);
  }
  return plan;
}

/** Oldest first. */
async function storedParts(client, before) {
  const { results, next } = await client.call('results.list', { limit: 1000, before });
  return [...(next ? await storedParts(client, next) : []), ...results.reverse()];
}

test('of 2,000 parts with all that can go wrong, each has one result and none has the image of another', async ({
  skip,
}) => {
  const seed = Number(process.env.PROPERTY_SEED ?? 1);
  const [random, jitter] = [seededRandom(seed, 1), seededRandom(seed, 2)];
  const delayMs = () => (jitter() < 0.01 ? 100 : 0) + jitter() * 10;
  const line = await startRelayedLine(skip, RECIPES, { latch: 'registers', delayMs });
  const { relay, fake, plc, client } = line;
  const ids = Object.keys(RECIPES);
  let active = 0;
  const otherRecipe = () => {
    // Without a latch, each part waits out the cautious latency, which would take minutes.
    const choices = relay.latch ? ids.length : 2;
    active = (active + 1 + Math.floor(random() * (choices - 1))) % choices;
    return active;
  };
  const runsFree = () => ids[active] === 'free';
  const aMoment = () => new Promise((resolve) => setTimeout(resolve, random() * 20));

  /** What happens before a part. `meanwhile` goes on while it is inspected. */
  async function begin(event, number) {
    if (event === 'restart the camera') {
      active = 0;
      await plc.changeRecipe(1);
      await line.loseCamera(async () => {
        await fake.kill();
        relay.latch = RESTARTS[number];
        relay.resetClock();
        await fake.start();
      });
    } else if (event === 'switch by the PLC') {
      await plc.changeRecipe(otherRecipe() + 1);
    } else if (event === 'switch from the screen') {
      return { meanwhile: aMoment().then(() => line.activate(ids[otherRecipe()])) };
    } else if (event === 'kill the helper') {
      return {
        meanwhile: aMoment().then(() =>
          line.loseCamera(() => process.kill(helperIds()[0], 'SIGKILL')),
        ),
      };
    } else if (event === 'tap') {
      if (!runsFree()) await line.tap();
    } else if (event === 'refused tap') {
      await expect(line.command('trigger')).rejects.toMatchObject({ code: 'conflict' });
    } else if (event === 'late') {
      relay.faults.push({ late: TIMEOUT_MS + random() * 1500 });
    } else if (event && !(event === 'swallow' && runsFree())) {
      relay.faults.push(event);
    }
    return {};
  }

  const plan = planOf(random);
  const shown = [];
  while (shown.length < PARTS) {
    const number = shown.length + 1;
    const event = plan.get(number);
    plan.delete(number);
    const { meanwhile } = await begin(event, number);
    const result = await line.inspect().catch(async (error) => {
      if (!(await plc.until('status', () => true)).missedTrigger) throw error;
      await plc.write({ trigger: false });
    });
    if (result) shown.push({ ...result, event, image: imageOf(result) });
    await meanwhile;
    if (event?.startsWith('switch')) await line.runs();
  }

  expect(shown.filter(({ image }) => image.startsWith('other'))).toEqual([]);
  const brief = (id, partId, pass) => `${id}: part ${partId} ${pass ? 'passed' : 'failed'}`;
  expect(
    (await storedParts(client)).map(({ id, partId, pass }) => brief(id, partId, pass)),
  ).toEqual(shown.map(({ resultId, partId, pass }) => brief(resultId, partId, pass)));
  expect(new Set(shown.map(({ partId }) => partId)).size).toBe(PARTS);
  expect(await plc.until('status', () => true)).toMatchObject({
    resultValid: false,
    overrun: false,
  });

  // Rejecting everything would satisfy all of the above. A busy machine may time a few out.
  const undisturbed = shown.filter(({ event }) => !event);
  const unjudged = undisturbed.filter(({ image }) => image === 'none');
  expect(unjudged.length).toBeLessThan(undisturbed.length * 0.02);
  expect(shown.filter(({ event, image }) => event && image === 'none').length).toBeGreaterThan(10);
}, 600_000);
