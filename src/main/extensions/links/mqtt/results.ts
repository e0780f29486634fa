import { randomUUID } from 'node:crypto';
import type { MqttClient } from 'mqtt';
import { type Alarms, type NumberedPart, reasonOf } from '../../../sdk.ts';
import type { LinkReport } from '../../../unstable.ts';
import { Outbox } from './outbox.ts';

/** How many may wait for the broker's acknowledgement at once. */
const WINDOW = 20;
/** A broker that is killed loses what it has acknowledged and not passed on, so the last are sent again. */
const REPEATED_MS = 10_000;

function messageOf({ id, shapes: _, tools, ...facts }: NumberedPart): string {
  const measurements = tools.flatMap(({ name: tool, measurements }) =>
    measurements.map(({ name, value, unit, min, max, pass }) => ({
      tool,
      name,
      value,
      unit,
      min,
      max,
      pass,
    })),
  );
  return JSON.stringify({ id: randomUUID(), resultId: id, ...facts, measurements });
}

/** Sends every result at least once, in order, through any outage that the outbox can bridge. */
export class ResultSender {
  readonly #outbox: Outbox;
  readonly #alarms: Alarms;
  readonly #report: LinkReport;
  #acknowledged = 0;
  #lost = 0;
  #pump: (() => void) | undefined;

  constructor(file: string, capacity: number, alarms: Alarms, report: LinkReport) {
    this.#outbox = new Outbox(file, capacity);
    this.#alarms = alarms;
    this.#report = report;
    if (this.#outbox.setAsideAs)
      this.#lose(`The outbox was damaged, and was moved to ${this.#outbox.setAsideAs}.`);
  }

  add(result: NumberedPart): void {
    try {
      if (this.#outbox.add(messageOf(result)) > this.#acknowledged)
        this.#lose(`The outbox is full: ${++this.#lost} results were not sent.`);
    } catch (error) {
      this.#lose(`A result could not be put into the outbox: ${reasonOf(error)}`);
    }
    // The PLC has its answer first.
    setImmediate(() => this.#pump?.());
  }

  /** For as long as this connection lasts. */
  sendOver(client: MqttClient, topic: string, closed: AbortSignal): void {
    let [sent, underWay] = [0, 0];
    const marks: { time: number; id: number }[] = [];
    const pump = (): void => {
      for (const { id, payload } of closed.aborted
        ? []
        : this.#outbox.after(sent, WINDOW - underWay)) {
        [sent, underWay] = [id, underWay + 1];
        client.publish(topic, payload, { qos: 1 }, (error) => {
          if (error) return;
          underWay--;
          this.#acknowledged = Math.max(id, this.#acknowledged);
          this.#report.count('sent');
          if (id === sent) this.#alarms.clear('mqtt-outbox');
          pump();
        });
      }
    };
    // Only a later word from the broker shows that it has lived on to pass them on.
    const forget = (): void => {
      const now = performance.now();
      if (now - (marks.at(-1)?.time ?? 0) > REPEATED_MS / 10)
        marks.push({ time: now, id: Math.min(sent - underWay, this.#acknowledged) });
      while (marks[0] && now - marks[0].time > REPEATED_MS && !closed.aborted)
        this.#outbox.removeUpTo(marks.shift()?.id ?? 0);
    };
    client.on('packetreceive', forget);
    this.#pump = pump;
    pump();
  }

  /** After a clean end nothing needs to be repeated. */
  close({ clean }: { clean: boolean }): void {
    if (clean) this.#outbox.removeUpTo(this.#acknowledged);
    this.#outbox.close();
  }

  #lose(message: string): void {
    this.#report.count('lostResults');
    const advice =
      'They are still under Results. Mend the link to the broker, or raise mqtt.outbox_results.';
    this.#alarms.raise('mqtt-outbox', {
      kind: 'mqtt-outbox',
      priority: 'medium',
      source: 'MQTT',
      message,
      advice,
    });
  }
}
