import { randomUUID } from 'node:crypto';
import type { MqttClient } from 'mqtt';
import {
  type JudgedPart,
  type NumberedPart,
  type Outbox,
  type PlantLink,
  phrase,
} from '../../../sdk.ts';

/** How many may wait for the broker's acknowledgement at once. */
const WINDOW = 20;
/** A broker that is killed loses what it has acknowledged and not passed on, so the last are sent again. */
const REPEATED_MS = 10_000;

const ADVICE = phrase(
  'mqtt.outbox-advice',
  'They are still under Results. Mend the link to the broker, or raise mqtt.outbox_results.',
);

function messageOf({ id, shapes: _, tools, ...facts }: NumberedPart, whole: JudgedPart): string {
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
  const places = tools.flatMap(({ name: tool, places = [] }) =>
    places.map(({ at, pass, values, text }) => ({ tool, at, pass, values, text })),
  );
  const { resultId, pass, reason, batch, results } = whole;
  const part = { resultId, pass, reason, batch, inspections: results.length };
  return JSON.stringify({
    id: randomUUID(),
    resultId: id,
    ...facts,
    measurements,
    ...(places.length > 0 && { places }),
    part,
  });
}

/** Sends every result at least once, in order, through any outage that the outbox can bridge. */
export class ResultSender {
  readonly #outbox: Outbox;
  readonly #link: PlantLink;
  #acknowledged = 0;
  #pump: (() => void) | undefined;

  constructor(link: PlantLink, capacity: number) {
    this.#outbox = link.outbox({ file: 'outbox.db', capacity, advice: ADVICE });
    this.#link = link;
  }

  add(part: JudgedPart): void {
    for (const result of part.results) this.#outbox.add(messageOf(result, part));
    // The PLC has its answer first.
    setImmediate(() => this.#pump?.());
  }

  /** For as long as this connection lasts. */
  sendOver(client: MqttClient, topic: string, closed: AbortSignal): void {
    let sent = 0;
    let underWay = 0;
    const marks: { time: number; id: number }[] = [];
    const pump = (): void => {
      if (closed.aborted) return;
      for (const { id, payload } of this.#outbox.after(sent, WINDOW - underWay)) {
        sent = id;
        underWay++;
        client.publish(topic, payload, { qos: 1 }, (error) => {
          if (error) return;
          underWay--;
          this.#acknowledged = Math.max(id, this.#acknowledged);
          this.#link.count('sent');
          this.#outbox.acknowledge(id);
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
}
