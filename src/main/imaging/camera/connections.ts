import { Emitter } from '../../../shared/emitter.ts';
import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import type { Log } from '../../core/log.ts';
import { token } from '../../core/services/token.ts';
import { settlesWithin } from '../../core/timing.ts';
import type { CameraIdentity } from './backend.ts';
import type { Baselines } from './baselines.ts';
import { LinkLoads } from './link-loads.ts';
import { type Borrower, type Connect, OpenCamera } from './open-camera.ts';

export interface Loan {
  camera: OpenCamera;
  /** With `now`, the connection does not wait for a next borrower. */
  giveBack(now?: 'now'): void;
}

/** Long enough for any recipe switch, and short enough to free the camera for other programs. */
const LINGER_MS = 5000;
const CLOSE_DEADLINE_MS = 3000;

/** The station's camera connections. Devices borrow them, so that they outlive recipes. */
export class CameraConnections {
  /** Fires when a camera's shutter has become busy or free. */
  readonly changed = new Emitter();
  /** Fires when a camera's stream has begun, or begun again. */
  readonly resumed = new Emitter();
  readonly loads = new LinkLoads();
  /** While a PLC has the triggers, nobody else may fire a camera that a device has. */
  isReserved = false;
  readonly #log: Log;
  readonly #baselines: Baselines;
  readonly #open = new Map<string | symbol, { camera: OpenCamera; linger?: NodeJS.Timeout }>();
  readonly #closing = new Map<string | symbol, Promise<unknown>>();

  constructor(log: Log, baselines: Baselines) {
    this.#baselines = baselines;
    this.#log = log;
  }

  /** Returns at once; `connect` runs in the background, and only if the camera is not open. */
  borrow({ name, exclusive }: CameraIdentity, borrower: Borrower, connect: Connect): Loan {
    const key = exclusive ? name : Symbol();
    const entry = this.#open.get(key) ?? { camera: this.#connect(key, connect) };
    const { camera } = entry;
    if (camera.borrower) {
      throw new StationError(
        'conflict',
        phrase(
          'camera.shared',
          '{first} and {second} both use the {camera}. Give each device a camera of its own.',
          { first: camera.borrower.name, second: borrower.name, camera: name },
        ),
      );
    }
    this.#open.set(key, entry);
    clearTimeout(entry.linger);
    camera.lendTo(borrower);

    const giveBack: Loan['giveBack'] = (now) => {
      if (camera.borrower !== borrower) return;
      camera.lendTo(undefined);
      if (exclusive && !now) entry.linger = setTimeout(() => this.#close(key), LINGER_MS);
      else this.#close(key);
    };
    return { camera, giveBack };
  }

  lentTo(deviceId: string): OpenCamera | undefined {
    for (const { camera } of this.#open.values())
      if (camera.borrower?.deviceId === deviceId) return camera;
    return undefined;
  }

  async closeAll(): Promise<void> {
    for (const key of [...this.#open.keys()]) this.#close(key);
    await Promise.all(this.#closing.values());
  }

  #connect(key: string | symbol, connect: Connect): OpenCamera {
    // Hardware takes one connection at a time.
    const free = Promise.resolve(this.#closing.get(key));
    const camera = new OpenCamera((host) => free.then(() => connect(host)), {
      name: typeof key === 'string' ? key : undefined,
      baselines: this.#baselines,
      isReserved: () => this.isReserved,
      onStream: () => this.resumed.emit(),
      onLost: () => this.#close(key),
    });
    camera.shutter.changed.on(() => this.changed.emit());
    return camera;
  }

  #close(key: string | symbol): void {
    const entry = this.#open.get(key);
    if (!entry) return;
    this.#open.delete(key);
    clearTimeout(entry.linger);
    const closed = entry.camera
      .close()
      .catch((err: unknown) => this.#log.error({ err }, 'A camera failed while closing'));
    const over = settlesWithin(closed, CLOSE_DEADLINE_MS).then(() => {
      if (this.#closing.get(key) === over) this.#closing.delete(key);
    });
    this.#closing.set(key, over);
  }
}

export const OpenCameras = token<CameraConnections>('CameraConnections');
