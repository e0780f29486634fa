import type { FeatureValue, FoundCamera } from '../../../../sdk.ts';
import { phrase, StationError, serveJobs } from '../../../../sdk-worker.ts';
import { loadAravis } from './aravis.ts';
import { Camera, type CameraEvent, type CameraFacts, type Reading } from './camera.ts';
import { discover } from './discovery.ts';
import type { Target } from './open.ts';
import { usbCameras } from './usb.ts';

let opened: Camera | undefined;

function camera(): Camera {
  if (opened) return opened;
  throw new StationError(
    'device_offline',
    phrase('genicam.helper-restarted', 'The camera helper was started again.'),
  );
}

/** Where the station's files are. */
export interface Places {
  library: string | null;
  packageFolder: string;
}

const jobs = {
  discover: ({ library, packageFolder }: Places): FoundCamera[] =>
    discover(loadAravis(library), usbCameras(packageFolder)),
  async open({
    library,
    packageFolder,
    target,
  }: Places & { target: Target }): Promise<CameraFacts> {
    opened = new Camera(loadAravis(library), target, usbCameras(packageFolder), send);
    await opened.findClock();
    return opened.facts;
  },
  read: (names: string[]): Reading => camera().read(names),
  write: ({ name, value }: { name: string; value: FeatureValue }): { outgrewStream: boolean } =>
    camera().write(name, value),
  execute: (name: string): void => camera().features.execute(name, true),
  trigger: (name: string): void => camera().features.execute(name, false),
  start: (_: null): Promise<void> => camera().start(),
  stop: (_: null): Promise<void> => camera().stop(),
  close: (_: null): Promise<void> => camera().close(),
};
export type CameraJobs = typeof jobs;

const send: (event: CameraEvent) => Promise<void> = serveJobs<CameraEvent>(jobs);
