import { setImmediate as nextTurn } from 'node:timers/promises';
import type { CameraState } from '../../../shared/contract/cameras.ts';
import type { Settings } from '../../../shared/features.ts';
import { sameJson } from '../../../shared/json.ts';
import type { Phrase } from '../../../shared/phrase.ts';
import type { DeviceContext, DeviceType } from '../../core/actors/device.ts';
import { defer, type Handler, handle } from '../../core/actors/message.ts';
import type { CameraBackend } from './backend.ts';
import { type Loan, OpenCameras } from './connections.ts';
import type { CameraType } from './geometry.ts';
import { overloadWarnings } from './link-loads.ts';
import {
  CameraFrames,
  CameraLosses,
  CameraShots,
  CameraStates,
  GetCameraState,
  GetOpenCamera,
  RunCameraCommand,
} from './messages.ts';
import type { Borrower } from './open-camera.ts';

/** Makes a device type of a camera backend. */
export function cameraType<Params>(backend: CameraBackend<Params>): DeviceType<Params> {
  const { type, title, description, offered, params, migrate } = backend;
  const start = (context: DeviceContext<Params>): Promise<Handler[]> => run(backend, context);
  const camera: CameraType<Params> = {
    type,
    title,
    description,
    offered,
    params,
    migrate,
    kind: 'camera',
    start,
    settingsOf: (given) => settingsOf(backend, given),
  };
  return camera;
}

function settingsOf<Params>(backend: CameraBackend<Params>, params: Params): Settings {
  const features = backend.features?.(params) ?? {};
  return Array.isArray(features) ? features : Object.entries(features);
}

async function run<Params>(
  backend: CameraBackend<Params>,
  context: DeviceContext<Params>,
): Promise<Handler[]> {
  const { services } = context;
  const connections = await services.get(OpenCameras);
  const ready = context.holdReady();
  let { params } = context;
  let state: CameraState = { features: [], commands: [], waiting: null, frameIntervalMs: null };
  let warnings: Phrase[] = [];
  /** As the camera tells them, without regard to the others on its link. */
  let own = { state, warnings };

  const publish = (): void => {
    const newState = connections.loads.amongOthers(context.id, own.state);
    const newWarnings = [...own.warnings, ...overloadWarnings(newState)];
    const stateChanged = !sameJson(state, newState);
    state = newState;
    if (stateChanged) context.publish(CameraStates, state);
    if (!sameJson(warnings, newWarnings)) context.warn(newWarnings);
    warnings = newWarnings;
  };
  const stopListening = connections.loads.changed.on(publish);
  context.onStop(() => {
    stopListening();
    connections.loads.report(context.id);
  });

  const borrower: Borrower = {
    name: context.name,
    deviceId: context.id,
    onFrame(frame) {
      context.publish(CameraFrames, frame);
      ready();
    },
    onChange(newState, _sentences, newWarnings) {
      own = { state: newState, warnings: newWarnings };
      connections.loads.report(context.id, newState);
      publish();
      if (state.waiting === 'trigger') ready();
    },
    onLosses: (losses) => context.publish(CameraLosses, losses),
    onShot: (sorted) => context.publish(CameraShots, sorted),
    onLost: context.fail,
  };

  const borrow = (wanted: Params): Loan => {
    const taken = connections.borrow(backend.identify(wanted), borrower, async (host) =>
      backend.connect(wanted, { ...host, services }),
    );
    void taken.camera.tune(settingsOf(backend, wanted), wanted);
    return taken;
  };

  let loan = borrow(params);
  context.onStop(() => loan.giveBack());

  context.onParams(async (edited) => {
    if (sameJson(backend.identify(edited), backend.identify(params))) {
      const { camera } = loan;
      const tuned = camera.tune(settingsOf(backend, edited), edited);
      // An edit does not wait for a camera that is still being reached.
      if (camera.isTuned) await tuned;
    } else {
      loan.giveBack();
      // Two devices that swap cameras both let go before either takes hold.
      await nextTurn();
      try {
        loan = borrow(edited);
      } catch (refusal) {
        loan = borrow(params);
        throw refusal;
      }
    }
    params = edited;
  });

  return [
    handle(GetCameraState, () => state),
    handle(GetOpenCamera, () => loan.camera),
    handle(RunCameraCommand, ({ command }) => defer(loan.camera.command(command))),
    ...(backend.handlers?.(() => params) ?? []),
  ];
}
