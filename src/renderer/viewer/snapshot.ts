import type { Snapshot } from './feed.ts';

/** Local time, largest unit first, so that a camera's files sort in the order they were taken. */
export function snapshotName(camera: string, capturedAt: number): string {
  const offsetMs = new Date(capturedAt).getTimezoneOffset() * 60_000;
  const local = new Date(capturedAt - offsetMs).toISOString().slice(0, 19);
  const name = camera.match(/[\p{L}\p{M}\p{N}]+/gu)?.join('-') ?? 'camera';
  return `${name}_${local.replace('T', '_').replaceAll(':', '-')}.png`;
}

/** The download reads the blob after the click has returned. */
const KEEP_BLOB_MS = 60_000;

/** Returns the name of the file. */
export function downloadSnapshot(camera: string, { png, capturedAt }: Snapshot): string {
  const anchor = document.createElement('a');
  const blob = new Blob([png as Uint8Array<ArrayBuffer>], { type: 'image/png' });
  anchor.href = URL.createObjectURL(blob);
  anchor.download = snapshotName(camera, capturedAt);
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), KEEP_BLOB_MS);
  return anchor.download;
}
