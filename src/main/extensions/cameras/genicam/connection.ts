import {
  type CameraConnection,
  type CameraHost,
  type CameraReading,
  DeviceOffline,
  type FeatureValue,
  StationError,
  type WorkerPool,
  Workers,
} from '../../../sdk.ts';
import { type FeatureNode, Pixels } from '../../../unstable.ts';
import type { CameraFacts, Target } from './helper/camera.ts';
import type { CameraJobs } from './helper/camera.worker.ts';
import entry from './helper/camera.worker.ts?modulePath';
import type { StreamEvent } from './helper/stream.ts';
import { GenicamOptions } from './params.ts';
import { Receiver } from './receiver.ts';
import { paceOf } from './triggers.ts';

type Helper = WorkerPool<CameraJobs, StreamEvent>;

/** A process for each camera, so that one that hangs or crashes takes no other with it. */
export function startHelper(workers: Workers): Helper {
  return workers.helpers(entry, {
    name: 'The camera helper',
    deadlineMs: 60_000,
    reusesEventBytes: true,
  });
}

export async function connect(target: Target, host: CameraHost): Promise<CameraConnection> {
  const { services, signal } = host;
  const { library } = (await services.get(GenicamOptions.fixed)).value;
  const pixels = await services.get(Pixels);
  const helper = startHelper(await services.get(Workers));
  const giveUp = (): void => void helper.stop();
  signal.addEventListener('abort', giveUp);
  try {
    signal.throwIfAborted();
    const facts = await helper.run('open', { library, target });
    return new GenicamConnection(helper, facts, host, new Receiver(host, pixels));
  } catch (error) {
    await helper.stop();
    throw error;
  } finally {
    signal.removeEventListener('abort', giveUp);
  }
}

/** For a value that the camera moves by itself. */
const AUTO_POLL_MS = 1000;

class GenicamConnection implements CameraConnection {
  readonly hardwareId: string;
  readonly tree: readonly FeatureNode[];
  readonly #helper: Helper;
  readonly #link: CameraFacts['link'];
  readonly #receiver: Receiver;
  readonly #poll: NodeJS.Timeout;
  #softwareTrigger: string | undefined;
  #regulates = false;
  #gone = false;

  constructor(helper: Helper, facts: CameraFacts, host: CameraHost, receiver: Receiver) {
    this.hardwareId = facts.hardwareId;
    this.tree = facts.tree;
    this.#helper = helper;
    this.#link = facts.link;
    this.#receiver = receiver;
    const lose = (error: StationError): void => {
      this.#gone = true;
      host.lost(error);
    };
    helper.crashed.on(lose);
    helper.events.on((event) => {
      if (event.kind === 'lost') lose(new DeviceOffline(event.reason));
      else receiver.take(event);
    });
    this.#poll = setInterval(() => this.#regulates && host.changed(), AUTO_POLL_MS);
  }

  async read(names: string[]): Promise<CameraReading> {
    const sources = this.tree.find(({ name }) => name === 'TriggerSelector')?.selector;
    const others = sources?.choices?.filter((choice) => choice !== sources.usual) ?? [];
    const reading = await this.#run('read', [
      ...names,
      ...others.map((one) => `TriggerSource[${one}]`),
    ]);
    const { softwareTrigger, exposureMs, ...pace } = paceOf(reading.features);
    this.#softwareTrigger = softwareTrigger;
    this.#regulates = reading.features.some(
      ({ name, value }) => name.endsWith('Auto') && value !== 'Off',
    );
    this.#receiver.expect({ ...pace, exposureMs });
    const commands = softwareTrigger ? [{ name: 'trigger', title: 'Trigger' }] : [];
    return { ...reading, ...pace, commands, link: this.#link };
  }

  write(name: string, value: FeatureValue): Promise<void> {
    return this.#run('write', { name, value });
  }

  startStream(): Promise<void> {
    this.#receiver.streamStarts();
    return this.#run('start', null);
  }

  stopStream(): Promise<void> {
    return this.#run('stop', null);
  }

  command(): Promise<void> {
    this.#receiver.triggered();
    return this.#run('trigger', this.#softwareTrigger ?? 'TriggerSoftware');
  }

  execute(name: string): Promise<void> {
    if (name.startsWith('TriggerSoftware')) this.#receiver.triggered();
    return this.#run('execute', name);
  }

  async close(): Promise<void> {
    clearInterval(this.#poll);
    this.#receiver.close();
    // A camera that does not answer has nothing to give back.
    if (!this.#gone)
      await this.#helper.run('close', null, { deadlineMs: 1500 }).catch(() => undefined);
    await this.#helper.stop();
  }

  async #run<Name extends keyof CameraJobs>(
    job: Name,
    input: Parameters<CameraJobs[Name]>[0],
  ): Promise<Awaited<ReturnType<CameraJobs[Name]>>> {
    try {
      return await this.#helper.run(job, input);
    } catch (thrown) {
      const { code, message } = StationError.from(thrown);
      if (code === 'device_error') throw thrown;
      this.#gone = true;
      throw new DeviceOffline(
        code === 'device_offline' ? `The camera does not answer: ${message}` : message,
      );
    }
  }
}
