import { t } from 'i18next';
import { StationError } from '../../shared/errors.ts';
import {
  decodePacket,
  type FrameHeader,
  type Look,
  type PacketHeader,
  type Probe,
  type ViewerMessage,
} from '../../shared/frames.ts';
import { sameJson } from '../../shared/json.ts';
import type { Link } from '../../shared/link.ts';
import type { ViewRequest } from './viewport.ts';

export interface Snapshot {
  png: Uint8Array;
  capturedAt: number;
}

export interface Wishes {
  look?: Look;
  probe?: Probe;
  results?: { holdRejects?: number };
}

interface FeedListener {
  onFrame(header: FrameHeader, payload: Uint8Array): void;
  onError(error: StationError): void;
}

let nextView = 1;

/** One view of one camera on one frames link. It ends with the link. */
export class Feed {
  readonly link: Link;
  readonly #view = nextView++;
  readonly #deviceId: string;
  readonly #listener: FeedListener;
  readonly #stopListening: () => void;
  readonly #snapshots: { resolve(snapshot: Snapshot): void; reject(error: Error): void }[] = [];
  #request: ViewRequest | null = null;

  constructor(link: Link, deviceId: string, listener: FeedListener) {
    this.link = link;
    this.#deviceId = deviceId;
    this.#listener = listener;
    this.#stopListening = link.onMessage((packet) => {
      if (typeof packet === 'string') return;
      const { header, payload } = decodePacket(packet);
      if (header.view === this.#view || header.view === null) this.#receive(header, payload);
    });
  }

  show(request: ViewRequest & Wishes): void {
    if (sameJson(request, this.#request)) return;
    this.#request = request;
    this.#send({ op: 'view', view: this.#view, deviceId: this.#deviceId, ...request });
  }

  credit(): void {
    this.#send({ op: 'credit', view: this.#view });
  }

  freeze(frozen: boolean): void {
    this.#send({ op: 'freeze', view: this.#view, frozen });
  }

  snapshot(): Promise<Snapshot> {
    return new Promise((resolve, reject) => {
      this.#snapshots.push({ resolve, reject });
      this.#send({ op: 'snapshot', view: this.#view });
    });
  }

  close(): void {
    this.#stopListening();
    this.#send({ op: 'close', view: this.#view });
    for (const { reject } of this.#snapshots.splice(0)) {
      reject(new StationError('aborted', t('camera.snapshotLost')));
    }
  }

  #receive(header: PacketHeader, payload: Uint8Array): void {
    if (header.kind === 'frame') {
      this.#listener.onFrame(header, payload);
    } else if (header.kind === 'snapshot') {
      this.#snapshots.shift()?.resolve({ png: payload, capturedAt: header.capturedAt });
    } else {
      const error = new StationError(header.error.code, header.error.message);
      if (header.op === 'snapshot') this.#snapshots.shift()?.reject(error);
      else this.#listener.onError(error);
    }
  }

  #send(message: ViewerMessage): void {
    this.link.send(JSON.stringify(message));
  }
}
