import { type Unsubscribe, unsubscribeAll } from '../../../shared/emitter.ts';
import { StationError } from '../../../shared/errors.ts';
import { phrase, phraseOf } from '../../../shared/phrase.ts';
import { Actors } from '../../core/actors/actors.ts';
import type { StationBuilder } from '../../core/extension.ts';
import { Codecs } from '../codecs/codecs.ts';
import type { Image } from '../image.ts';
import { Newest } from '../live/newest.ts';
import { Pixels } from '../pixels/pixels.ts';
import { findExposure } from './exposure-search.ts';
import { CameraStates, GetCameraState, GetOpenCamera, RunCameraCommand } from './messages.ts';
import type { OpenCamera } from './open-camera.ts';
import { addSettingsFileCalls } from './settings-file/calls.ts';
import { cameraStatus } from './status.ts';

/** For values that change by themselves, such as a temperature or a count. */
const POLL_MS = 1000;

function every(milliseconds: number, tick: () => void): Unsubscribe {
  const timer = setInterval(tick, milliseconds).unref();
  return () => clearInterval(timer);
}

interface Asking {
  actors: Actors;
  input: { deviceId: string };
  signal: AbortSignal;
}

function cameraOf({ actors, input: { deviceId }, signal }: Asking): Promise<OpenCamera> {
  return actors.ask(GetOpenCamera, null, { deviceId, signal });
}

export function addCameraCalls(station: StationBuilder): void {
  addSettingsFileCalls(station);

  station.implement('cameras.state', {
    needs: { actors: Actors },
    handle: ({ actors, input, signal }) => actors.ask(GetCameraState, null, { ...input, signal }),
    watch: ({ actors, input }, changed) =>
      unsubscribeAll(actors.subscribe(CameraStates, changed, input), actors.onStatus(changed)),
  });

  station.implement('cameras.command', {
    needs: { actors: Actors },
    async handle({ actors, input: { deviceId, command }, signal }) {
      await actors.ask(RunCameraCommand, { command }, { deviceId, signal });
      return null;
    },
  });

  station.implement('cameras.tree', {
    needs: { actors: Actors },
    handle: async (context) => [...(await (await cameraOf(context)).tree())],
    watch: ({ actors }, changed) => actors.onStatus(changed),
  });

  station.implement('cameras.features', {
    needs: { actors: Actors },
    async handle(context) {
      const names = context.input.names.split(',');
      const { features } = await (await cameraOf(context)).read(names);
      return features.filter(({ name }) => names.includes(name));
    },
    watch: ({ actors, input }, changed) =>
      unsubscribeAll(actors.subscribe(CameraStates, changed, input), every(POLL_MS, changed)),
  });

  station.implement('cameras.execute', {
    needs: { actors: Actors },
    async handle(context) {
      const { actors, input, audit } = context;
      audit({ target: `${cameraStatus(actors, input.deviceId).name} ${input.name}` });
      await (await cameraOf(context)).execute(input.name);
    },
  });

  station.implement('cameras.statistics', {
    needs: { actors: Actors },
    handle: async (context) => (await cameraOf(context)).statistics,
    watch: (_, changed) => every(POLL_MS, changed),
  });

  station.implement('cameras.findExposure', {
    needs: { actors: Actors, pixels: Pixels },
    async handle(context) {
      const { actors, pixels, input, signal, audit } = context;
      audit({ target: cameraStatus(actors, input.deviceId).name });
      const measure = (image: Image): Promise<number> => pixels.highlights(image, input.area);
      return findExposure(await cameraOf(context), measure, signal);
    },
  });

  station.implement('cameras.snapshot', {
    needs: { actors: Actors, newest: Newest, codecs: Codecs },
    async handle({ actors, newest, codecs, input: { deviceId } }) {
      const { name, state, reason, reasonPhrase } = cameraStatus(actors, deviceId);
      // A file does not show its age, so the last frame of a lost camera would mislead.
      if (state === 'failed')
        throw new StationError(
          'device_offline',
          phrase('camera.failed', '{name}: {reason}', {
            name,
            reason: reasonPhrase ?? phraseOf(reason ?? ''),
          }),
        );
      const frame = newest.of(deviceId)?.frame.retain();
      if (!frame)
        throw new StationError(
          'unavailable',
          phrase('camera.no-image-yet', '{name} has taken no image yet.', { name }),
        );
      try {
        return (await codecs.encodePng(frame.image)) as Uint8Array<ArrayBuffer>;
      } finally {
        frame.release();
      }
    },
  });
}
