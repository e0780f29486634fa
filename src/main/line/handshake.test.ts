import fc from 'fast-check';
import { expect, test } from 'vitest';
import { beginHandshake, statusOf, step } from './handshake.ts';

const toggles = [
  'trigger',
  'trigger',
  'trigger',
  'resultAck',
  'resultAck',
  'changeRecipe',
  'clearError',
  'enable',
];
const action = fc.oneof(
  {
    weight: 12,
    arbitrary: fc.subarray(toggles, { minLength: 1, maxLength: 2 }).map((bits) => ({ bits })),
  },
  { weight: 6, arbitrary: fc.boolean().map((pass) => ({ pass })) },
  { weight: 4, arbitrary: fc.constantFrom({ changed: 'none' }, { changed: 'recipeRefused' }) },
  {
    weight: 2,
    arbitrary: fc
      .constantFrom('ready', 'ready', 'paused', 'notRunning')
      .map((station) => ({ station })),
  },
  { weight: 1, arbitrary: fc.constant({ lost: true }) },
);

test('whatever the PLC does: pass is set only for a part that passed, and no result is lost unannounced', () => {
  const seen = { passes: 0, overruns: 0, changes: 0 };
  fc.assert(
    fc.property(fc.array(action, { minLength: 60, maxLength: 200 }), (actions) => {
      let { state } = step(beginHandshake(1), { kind: 'station', station: 'ready' });
      let control = { ...state.control, enable: true };
      let [inspecting, changing, connected, parts, losses] = [null, false, false, 0, 0];
      const verdicts = new Map();
      const delivered = [];
      for (const { bits, pass, changed, station, lost } of actions) {
        const [before, wasHigh] = [statusOf(state), control.trigger];
        for (const bit of new Set(bits)) control = { ...control, [bit]: !control[bit] };
        if (control.trigger && !wasHigh) control.partId = ++parts;
        const event =
          (bits && { kind: 'control', control }) ||
          (pass !== undefined &&
            inspecting && {
              kind: 'result',
              report: { partId: inspecting, pass, cause: pass ? null : 'limit' },
            }) ||
          (changed && changing && { kind: 'changed', error: changed }) ||
          (station && { kind: 'station', station }) ||
          (lost && { kind: 'lost' });
        if (!event) continue;
        if (event.kind === 'result') {
          verdicts.set(inspecting, pass);
          inspecting = null;
        }
        if (event.kind === 'changed') changing = false;
        const shownBefore = state.shown;
        const next = step(state, event);
        state = next.state;
        for (const effect of next.effects) {
          if (effect.kind === 'fault') losses += Number(effect.error === 'overrun');
          else expect([inspecting, changing]).toEqual([null, false]);
          if (effect.kind === 'activate') changing = ++seen.changes > 0;
          if (effect.kind !== 'inspect') continue;
          expect([connected, wasHigh, control.enable, state.station, effect.partId]).toEqual([
            true,
            false,
            true,
            'ready',
            parts,
          ]);
          inspecting = parts;
        }
        connected = event.kind === 'control' || (connected && !lost);

        const status = statusOf(state);
        expect([status.pass, status.fail]).toEqual(
          status.resultValid
            ? [verdicts.get(state.shown.partId), !verdicts.get(state.shown.partId)]
            : [false, false],
        );
        if (status.resultValid && before.resultValid) expect(state.shown).toBe(shownBefore);
        if (status.resultValid && !before.resultValid) delivered.push(state.shown.partId);
        expect(status.triggerAck || status.missedTrigger).toBe(state.control.trigger);
        expect(delivered.length + state.waiting.length + losses).toBe(verdicts.size);
        if (next.effects.some(({ error }) => error === 'overrun'))
          expect(status.overrun).toBe(true);
        seen.passes += Number(status.pass);
      }
      expect(delivered).toEqual([...new Set(delivered)].sort((a, b) => a - b));
      seen.overruns += losses;
    }),
    { numRuns: 200 },
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(3);
});
