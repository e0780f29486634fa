import { unsubscribeAll } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import { Actors } from '../core/actors/actors.ts';
import { ChannelServer } from '../core/calls/caller.ts';
import { defineExtension, type StationBuilder } from '../core/extension.ts';
import { Log } from '../core/log.ts';
import { Workers, workersService } from '../core/workers/workers.ts';
import { CameraConnections, OpenCameras } from './camera/connections.ts';
import { CameraStates, GetCameraState, RunCameraCommand } from './camera/messages.ts';
import { cameraStatus } from './camera/status.ts';
import { Codecs, createCodecs } from './codecs/codecs.ts';
import { FramePool, Frames } from './frame.ts';
import { serveFrames } from './live/channel.ts';
import { Newest, NewestFrames } from './live/newest.ts';
import { createPreviews, Previews } from './live/previews.ts';

export default defineExtension('imaging', (station) => {
  provideServices(station);
  implementCalls(station);
  station.contribute(ChannelServer, {
    needs: { actors: Actors, newest: Newest, previews: Previews, codecs: Codecs },
    create: (needs) => ({
      channel: 'frames' as const,
      serve: (link, caller) => serveFrames(link, caller, needs),
    }),
  });
});

function provideServices(station: StationBuilder): void {
  station.service(Workers, workersService);
  station.service(Frames, { create: () => new FramePool() });
  station.service(Codecs, {
    needs: { workers: Workers },
    create: ({ workers }) => createCodecs(workers),
  });
  station.service(Previews, {
    needs: { workers: Workers, codecs: Codecs },
    create: ({ workers, codecs }) => createPreviews(workers, codecs),
  });
  station.service(Newest, {
    needs: { actors: Actors },
    create: ({ actors }) => new NewestFrames(actors),
    dispose: (newest) => newest.close(),
  });
  station.service(OpenCameras, {
    // No frame may come before its keeper listens, and cameras must close before their workers stop.
    needs: { log: Log, newest: Newest, workers: Workers },
    create: ({ log }) => new CameraConnections(log),
    dispose: (connections) => connections.closeAll(),
  });
}

function implementCalls(station: StationBuilder): void {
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

  station.implement('cameras.snapshot', {
    needs: { actors: Actors, newest: Newest, codecs: Codecs },
    async handle({ actors, newest, codecs, input: { deviceId } }) {
      const { name, state, reason } = cameraStatus(actors, deviceId);
      // A file does not show its age, so the last frame of a lost camera would mislead.
      if (state === 'failed') throw new StationError('device_offline', `${name}: ${reason}`);
      const frame = newest.of(deviceId)?.frame.retain();
      if (!frame) throw new StationError('unavailable', `${name} has taken no image yet.`);
      try {
        return (await codecs.encodePng(frame.image)) as Uint8Array<ArrayBuffer>;
      } finally {
        frame.release();
      }
    },
  });
}
