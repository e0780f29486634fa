import { cameraType, defineExtension, Frames, z } from '../sdk.ts';

/** A camera that the test works by hand. `log` tells what was done to it. `more` has further features, each with its value and its highest. */
export function manualCamera(more = {}) {
  const camera = { log: [], hosts: [], connecting: () => undefined };
  let pool = null;

  camera.shoot = (fill, { width = 8, height = 4, format = 'Mono8', exposedAt } = {}) => {
    const frame = pool.take({ width, height, format }, { exposedAt, label: String(fill) });
    frame.image.data.fill(fill);
    camera.hosts.at(-1).deliver(frame);
  };

  camera.show = (image) => camera.hosts.at(-1).deliver(pool.copy(image));

  const connect = async ({ serial }, host) => {
    camera.log.push(`connect ${serial}`);
    await camera.connecting(host);
    pool = await host.services.get(Frames);
    camera.hosts.push(host);
    const held = { Gain: 0, Width: 100, Gamma: 1, Fussy: 0 };
    for (const [name, [value]] of Object.entries(more)) held[name] = value;
    const feature = ([name, value]) => {
      const stopsStream = name === 'Width';
      const max = more[name]?.[1] ?? 100;
      return { name, title: name, type: 'float', value, min: 0, max, stopsStream };
    };
    return {
      read: () => ({
        features: Object.entries(held).map(feature),
        commands: camera.onTrigger ? [{ name: 'trigger', title: 'Trigger' }] : [],
        waiting: camera.onTrigger ? 'trigger' : null,
        frameIntervalMs: null,
      }),
      write(name, value) {
        if (name === 'Fussy') throw new Error('Access denied.');
        camera.log.push(`${name}=${value}`);
        held[name] = name === 'Gamma' ? Math.round(value) : value;
      },
      command: () => void camera.onTrigger(),
      flush: camera.onFlush && (() => camera.onFlush()),
      startStream: () => void camera.log.push('start'),
      stopStream: () => void camera.log.push('stop'),
      close: () => void camera.log.push(`close ${serial}`),
    };
  };

  camera.extension = defineExtension('manual', (station) => {
    station.device(
      cameraType({
        type: 'manual',
        params: z.object({ serial: z.string().default('A') }).catchall(z.number()),
        identify: ({ serial }) => ({ name: `manual camera ${serial}`, exclusive: true }),
        features: ({ serial: _, ...features }) => features,
        connect,
      }),
    );
  });
  return camera;
}
