import { cameraType, defineExtension, type FieldHints, z } from '../../../sdk.ts';
import { connectUrl } from './camera.ts';
import { address, moveLogin, sourceOf, stream, usual } from './params.ts';
import type { SeenImages } from './repeats.ts';

const Params = z.strictObject({
  ...address,
  interval_ms: z
    .int()
    .min(10)
    .max(60_000)
    .default(usual.intervalMs)
    .meta({
      title: 'Interval',
      description: 'From one snapshot to the next. A stream sets its own pace.',
      unit: 'ms',
      group: 'Timing',
    } satisfies FieldHints),
  timeout_ms: z
    .int()
    .min(100)
    .max(120_000)
    .default(usual.timeoutMs)
    .meta({
      title: 'Timeout',
      description: 'With no image for this long, the camera counts as lost and is connected again.',
      unit: 'ms',
      group: 'Timing',
    } satisfies FieldHints),
  ...stream,
});

export default defineExtension('url-camera', (station) => {
  const seen: SeenImages = new Map();
  station.device(
    cameraType({
      type: 'url-camera',
      title: 'URL camera',
      description: 'Polls an HTTP snapshot or reads an MJPEG stream.',
      params: Params,
      migrate: moveLogin,
      identify: (params) => ({ name: JSON.stringify(params), exclusive: false }),
      connect: (params, host) => connectUrl(sourceOf(params), host, seen),
    }),
  );
});
