import { startStation } from '../../../test/station.ts';
import { DeviceOffline, defineExtension, StationError, z } from '../sdk.ts';

/** A device type whose hardware a test can see: `lit` holds the percent of each running lamp. */
export function lamps() {
  const hardware = { lit: new Map(), starts: 0, unplugged: new Set() };
  const extension = defineExtension('lamp', (station) => {
    station.device({
      type: 'lamp',
      params: z.strictObject({ percent: z.number().min(0).max(100).default(50) }),
      migrate: ({ fraction, ...rest }) =>
        fraction === undefined ? rest : { ...rest, percent: fraction * 100 },
      start({ name, params, onParams, onStop }) {
        const light = ({ percent }) => {
          if (percent === 13) throw new StationError('device_error', 'The driver rejects 13.');
          hardware.lit.set(name, percent);
        };
        if (hardware.unplugged.has(name)) throw new DeviceOffline('No answer.');
        hardware.starts++;
        light(params);
        onParams(light);
        onStop(() => void hardware.lit.delete(name));
        return [];
      },
    });
  });
  return { hardware, extension };
}

export const lamp = (name, percent) => ({ type: 'lamp', name, params: { percent } });

export const lampRecipes = [
  { title: 'a', devices: [lamp('ring', 10), lamp('bar', 20)] },
  { title: 'b', devices: [lamp('spot', 30)] },
  { title: 'unlucky', devices: [lamp('dome', 40), lamp('back', 13)] },
];

export async function lampStation(options = {}) {
  const { hardware, extension } = lamps();
  const station = await startStation({ extensions: [extension], recipes: lampRecipes, ...options });
  const call = (name, input = {}) => station.client.call(name, input);
  const active = async () => call('recipes.get', { id: (await station.status()).activeRecipe.id });
  return {
    ...station,
    hardware,
    call,
    active,
    lit: () => Object.fromEntries(hardware.lit),
    /** Sets a field of the active recipe's first device. */
    async set(value, field = 'percent') {
      const deviceId = (await active()).devices[0].id;
      return call('draft.editDevice', { deviceId, changes: [{ path: [field], value }] });
    },
  };
}
