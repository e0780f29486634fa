import { type Download, PIECE_BYTES } from '../../shared/contract/transfers.ts';
import { callStation } from './calls.ts';
import { useConnection } from './connection.ts';

export interface Progress {
  signal: AbortSignal;
  /** From 0 to 1. */
  onProgress(share: number): void;
}

function toBase64(piece: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(',')[1] ?? '');
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(piece);
  });
}

/** The calls channel carries bytes as Base64. */
export function bytesOf(answer: Uint8Array | string): Uint8Array<ArrayBuffer> {
  const text = atob(String(answer));
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export function endTransfer(id: string): void {
  // The station drops it by itself in the end.
  callStation('transfers.end', { id }).catch(() => undefined);
}

/** Returns the upload's id. */
export async function upload(file: File, { signal, onProgress }: Progress): Promise<string> {
  const { id } = await callStation('transfers.begin', { name: file.name, size: file.size });
  try {
    for (let offset = 0; offset < file.size; offset += PIECE_BYTES) {
      signal.throwIfAborted();
      onProgress(offset / file.size);
      const data = await toBase64(file.slice(offset, offset + PIECE_BYTES));
      await callStation('transfers.write', { id, offset, data });
    }
    onProgress(1);
    return id;
  } catch (error) {
    endTransfer(id);
    throw error;
  }
}

/** A browser keeps a large blob on its disk. */
export async function fetchDownload(
  { id, size }: Download,
  { signal, onProgress }: Progress,
): Promise<Blob> {
  const pieces: Blob[] = [];
  try {
    for (let offset = 0; offset < size; offset += PIECE_BYTES) {
      signal.throwIfAborted();
      onProgress(offset / size);
      pieces.push(new Blob([bytesOf(await callStation('transfers.read', { id, offset }))]));
    }
    return new Blob(pieces, { type: 'application/octet-stream' });
  } finally {
    endTransfer(id);
  }
}

/** `crypto.randomUUID` is absent from a page that another machine serves without TLS. */
function newJobId(): string {
  const digits = crypto.getRandomValues(new Uint8Array(36));
  return 'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, (_, at) =>
    ((digits[at] ?? 0) % 16).toString(16),
  );
}

/** Follows a long call, to which `start` passes the job's id, and cancels it with the signal. */
export async function followJob<T>(
  { signal, onProgress }: Progress,
  start: (job: string) => Promise<T>,
): Promise<T> {
  signal.throwIfAborted();
  const job = newJobId();
  const cancel = (): void => void callStation('jobs.cancel', { job }).catch(() => undefined);
  const stop = useConnection
    .getState()
    .client?.watch('jobs.get', { job }, ({ value }) => value && onProgress(value.share));
  signal.addEventListener('abort', cancel);
  onProgress(0);
  try {
    return await start(job);
  } finally {
    stop?.();
    signal.removeEventListener('abort', cancel);
  }
}
