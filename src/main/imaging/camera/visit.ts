import type { OutputOf } from '../../../shared/contract/index.ts';
import { StationError } from '../../../shared/errors.ts';
import { FeatureTree } from '../../../shared/features.ts';
import type { Services } from '../../core/services/token.ts';
import type { Frame } from '../frame.ts';
import type { CameraBackend, FeatureValues } from './backend.ts';
import { OpenCameras } from './connections.ts';
import { nextFrame } from './next-frame.ts';
import type { Borrower, OpenCamera } from './open-camera.ts';

/** A camera that no device has, for one job. */
export interface Visit<Params> {
  backend: CameraBackend<Params>;
  params: Params;
  services: Services;
  signal: AbortSignal;
}

async function visit<Params, T>(
  { backend, params, services }: Visit<Params>,
  work: (camera: OpenCamera, warnings: () => string[]) => Promise<T>,
): Promise<T> {
  const lost = Promise.withResolvers<never>();
  let warnings: string[] = [];
  const borrower: Borrower = {
    name: 'this command',
    onFrame: () => undefined,
    onLosses: () => undefined,
    onChange: (_, now) => {
      warnings = now;
    },
    onLost: lost.reject,
  };
  const loan = (await services.get(OpenCameras)).borrow(
    backend.identify(params),
    borrower,
    async (host) => backend.connect(params, { ...host, services }),
  );
  try {
    return await Promise.race([lost.promise, work(loan.camera, () => warnings)]);
  } finally {
    loan.giveBack('now');
  }
}

/** Reads every feature, and changes none. */
export function examineCamera<Params>(which: Visit<Params>): Promise<OutputOf<'cameras.examine'>> {
  return visit(which, async (camera) => {
    const tree = new FeatureTree(await camera.tree());
    return { tree: [...tree.nodes], features: (await camera.read(tree.allNames())).features };
  });
}

/** One frame, retained, with the camera's baseline and these features. Any shortfall refuses it. */
export function grabFrame<Params>(which: Visit<Params>, features: FeatureValues): Promise<Frame> {
  return visit(which, async (camera, warnings) => {
    const shortfall = (): StationError | undefined =>
      warnings().length > 0 ? new StationError('device_error', warnings().join(' ')) : undefined;
    try {
      await camera.tune(Object.entries(features));
      if (shortfall()) throw shortfall();
      return await nextFrame(camera, which.signal).catch((error: unknown) => {
        throw shortfall() ?? error;
      });
    } finally {
      // The next program to open the camera finds it at its baseline.
      await camera.tune([]).catch(() => undefined);
    }
  });
}
