import { PIECE_BYTES } from '../../shared/contract/transfers.ts';
import { callStation } from './calls.ts';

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
export function bytesOf(answer: Uint8Array): Uint8Array<ArrayBuffer> {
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
