import { StationError } from '../../../../sdk-worker.ts';
import { type FeatureValue, type FoundCamera, serveJobs } from '../../../../unstable-worker.ts';
import { loadAravis } from './aravis.ts';
import { Camera, type CameraFacts, type Target } from './camera.ts';
import { discover } from './discovery.ts';
import type { FeatureReading } from './features.ts';
import type { StreamEvent } from './stream.ts';

let opened: Camera | undefined;

function camera(): Camera {
  if (opened) return opened;
  throw new StationError('device_offline', 'The camera helper was started again.');
}

const jobs = {
  discover: ({ library }: { library: string | null }): FoundCamera[] =>
    discover(loadAravis(library)),
  open({ library, target }: { library: string | null; target: Target }): CameraFacts {
    opened = new Camera(loadAravis(library), target, send);
    return opened.facts;
  },
  read: (names: string[]): FeatureReading => camera().features.read(names, camera().streaming),
  write: ({ name, value }: { name: string; value: FeatureValue }): Promise<void> =>
    camera().write(name, value),
  execute: (name: string): void => camera().features.execute(name, true),
  trigger: (name: string): void => camera().features.execute(name, false),
  start: (_: null): void => camera().start(),
  stop: (_: null): Promise<void> => camera().stop(),
  close: (_: null): Promise<void> => camera().close(),
};
export type CameraJobs = typeof jobs;

const send: (event: StreamEvent) => Promise<void> = serveJobs<StreamEvent>(jobs);
