import { download, fileTime } from '../components/download.ts';
import type { Snapshot } from './feed.ts';

export function snapshotName(camera: string, capturedAt: number): string {
  const name = camera.match(/[\p{L}\p{M}\p{N}]+/gu)?.join('-') ?? 'camera';
  return `${name}_${fileTime(capturedAt)}.png`;
}

/** Returns the name of the file. */
export function downloadSnapshot(camera: string, { png, capturedAt }: Snapshot): string {
  const name = snapshotName(camera, capturedAt);
  download(name, new Blob([png as Uint8Array<ArrayBuffer>], { type: 'image/png' }));
  return name;
}
