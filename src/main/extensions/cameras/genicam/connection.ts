import { setTimeout as sleep } from 'node:timers/promises';
import {
  type CameraConnection,
  type CameraHost,
  type CameraReading,
  DeviceOffline,
  Environment,
  type FeatureNode,
  type FeatureValue,
  Pixels,
  phraseOfError,
  StationError,
  type WorkerPool,
  Workers,
} from '../../../sdk.ts';
import type { CameraEvent, CameraFacts } from './helper/camera.ts';
import type { CameraJobs } from './helper/camera.worker.ts';
import entry from './helper/camera.worker.ts?modulePath';
import type { Target } from './helper/open.ts';
import { paceOf } from './pace.ts';
import { GenicamOptions, type Params } from './params.ts';
import { Receiver } from './receiver.ts';
import { Timeline } from './timeline.ts';

/** What both device types say of time. */
type Timing = Pick<Params, 'latency_ms'>;
type Helper = WorkerPool<CameraJobs, CameraEvent>;

/** A process for each camera, so that one that hangs or crashes takes no other with it. */
export function startHelper(workers: Workers): Helper {
  return workers.helpers(entry, {
    name: 'The camera helper',
    deadlineMs: 60_000,
    reusesEventBytes: true,
  });
}

export async function connect(target: Target, host: CameraHost): Promise<CameraConnection<Timing>> {
  const { services, signal } = host;
  const { library } = (await services.get(GenicamOptions.fixed)).value;
  const { packageFolder } = await services.get(Environment);
  const pixels = await services.get(Pixels);
  const helper = startHelper(await services.get(Workers));
  const giveUp = (): void => void helper.stop();
  signal.addEventListener('abort', giveUp);
  try {
    signal.throwIfAborted();
    const facts = await helper.run('open', { library, packageFolder, target });
    return new GenicamConnection(helper, facts, host, pixels);
  } catch (error) {
    await helper.stop();
    throw error;
  } finally {
    signal.removeEventListener('abort', giveUp);
  }
}

/** For a value that the camera moves by itself. */
const AUTO_POLL_MS = 1000;
/** The auto modes and what they move. A recipe may set a hundred more, which take long to read. */
const REGULATED = /Auto(\[|$)|^(ExposureTime|Gain|BlackLevel|BalanceRatio|Iris|Focus)/;
const WAIT_STEP_MS = 10;

class GenicamConnection implements CameraConnection<Timing> {
  readonly hardwareId: string;
  readonly tree: readonly FeatureNode[];
  readonly #helper: Helper;
  readonly #link: CameraFacts['link'];
  readonly #closing: AbortSignal;
  readonly #timeline = new Timeline(performance.now());
  readonly #receiver: Receiver;
  readonly #poll: NodeJS.Timeout;
  #softwareTrigger: string | undefined;
  #regulates = false;
  readonly #regulated = new Set<string>();
  #streams = false;
  #gone = false;

  constructor(helper: Helper, facts: CameraFacts, host: CameraHost, pixels: Pixels) {
    this.hardwareId = facts.hardwareId;
    this.tree = facts.tree;
    this.#helper = helper;
    this.#link = facts.link;
    this.#closing = host.signal;
    this.#receiver = new Receiver(host, pixels, this.#timeline);
    const lose = (error: StationError): void => {
      this.#gone = true;
      host.lost(error);
    };
    helper.crashed.on(lose);
    helper.events.on((event) => {
      if (event.kind === 'lost') lose(new DeviceOffline(event.reason));
      else this.#receiver.take(event);
    });
    this.#poll = setInterval(() => {
      if (this.#regulates) host.changedOnly?.([...this.#regulated]);
    }, AUTO_POLL_MS);
  }

  async read(names: string[]): Promise<CameraReading> {
    const sources = this.tree.find(({ name }) => name === 'TriggerSelector')?.selector;
    const others = sources?.choices?.filter((choice) => choice !== sources.usual) ?? [];
    const { delays, ...reading } = await this.#run('read', [
      ...names,
      ...others.map((one) => `TriggerSource[${one}]`),
    ]);
    const pace = paceOf(reading.features, delays);
    const { softwareTrigger, waiting, frameIntervalMs } = pace;
    this.#softwareTrigger = softwareTrigger;
    this.#regulates = reading.features.some(
      ({ name, value }) => name.endsWith('Auto') && value !== 'Off',
    );
    for (const name of names) if (REGULATED.test(name)) this.#regulated.add(name);
    this.#receiver.expect(pace);
    this.#timeline.expect(pace, performance.now());
    const commands = softwareTrigger ? [{ name: 'trigger', title: 'Trigger' }] : [];
    return { ...reading, waiting, frameIntervalMs, commands, link: this.#link };
  }

  adopt({ latency_ms }: Timing): void {
    this.#timeline.setLatency(latency_ms);
  }

  async write(name: string, value: FeatureValue): Promise<void> {
    const { outgrewStream } = await this.#run('write', { name, value });
    if (!outgrewStream) return;
    await this.stopStream();
    await this.startStream();
  }

  async startStream(): Promise<void> {
    await this.#waitUntil(() => this.#timeline.streamMayStartAt());
    this.#receiver.streamStarts();
    this.#timeline.streamStarts(performance.now());
    await this.#run('start', null);
    this.#streams = true;
  }

  async stopStream(): Promise<void> {
    this.#streams = false;
    await this.#run('stop', null);
    this.#timeline.streamStopped(performance.now());
  }

  async flush(): Promise<void> {
    if (this.#softwareTrigger) {
      await this.#waitUntil((now) => this.#timeline.flushMayEndAt(now));
      // A new stream has a new port and no frame half received, and the camera is armed anew.
      const restarts = this.#streams && !this.#timeline.isBalanced;
      if (restarts) await this.stopStream();
      this.#timeline.flushed(performance.now());
      if (restarts) await this.startStream();
    }
    await this.#receiver.drained();
  }

  command(): Promise<void> {
    this.#timeline.fired(performance.now());
    return this.#run('trigger', this.#softwareTrigger ?? 'TriggerSoftware');
  }

  execute(name: string): Promise<void> {
    if (name.startsWith('TriggerSoftware')) this.#timeline.fired(performance.now());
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

  /** The time is asked for again and again, since a frame that comes meanwhile moves it. */
  async #waitUntil(time: (now: number) => number): Promise<void> {
    for (let now = performance.now(); now < time(now); now = performance.now()) {
      if (this.#closing.aborted) return;
      await sleep(WAIT_STEP_MS);
    }
  }

  async #run<Name extends keyof CameraJobs>(
    job: Name,
    input: Parameters<CameraJobs[Name]>[0],
  ): Promise<Awaited<ReturnType<CameraJobs[Name]>>> {
    try {
      return await this.#helper.run(job, input);
    } catch (thrown) {
      if (StationError.from(thrown).code === 'device_error') throw thrown;
      this.#gone = true;
      throw new DeviceOffline(phraseOfError(thrown));
    }
  }
}
