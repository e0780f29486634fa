import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import type { Frame } from '../frame.ts';
import type { OpenCamera } from './open-camera.ts';

const PATIENCE_MS = 10_000;

/** The next frame, retained. A camera that waits for a software trigger is given one. */
export async function nextFrame(camera: OpenCamera, signal: AbortSignal): Promise<Frame> {
  const { commands, waiting } = await camera.read();
  const { promise, resolve, reject } = Promise.withResolvers<Frame>();
  const giveUp = (): void => {
    const values = { seconds: PATIENCE_MS / 1000 };
    const why =
      waiting === 'trigger'
        ? phrase(
            'camera.not-triggered',
            'No image came within {seconds} s. Trigger the camera.',
            values,
          )
        : phrase('camera.no-stream', 'No image came within {seconds} s. Check its stream.', values);
    reject(new StationError('timeout', why));
  };
  const cancel = (): void =>
    reject(
      new StationError('aborted', phrase('camera.wait-ended', 'The wait for an image ended.')),
    );
  const stop = camera.frames.on((frame) => {
    stop();
    resolve(frame.retain());
  });
  const timer = setTimeout(giveUp, PATIENCE_MS);
  signal.addEventListener('abort', cancel);
  if (signal.aborted) cancel();
  else if (commands.some(({ name }) => name === 'trigger')) camera.command('trigger').catch(reject);
  try {
    return await promise;
  } finally {
    stop();
    clearTimeout(timer);
    signal.removeEventListener('abort', cancel);
  }
}
