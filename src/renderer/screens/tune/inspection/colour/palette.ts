import { useEffect, useState } from 'react';
import { z } from 'zod';
import { callStation } from '../../../../connection/calls.ts';
import {
  endTransfer,
  fetchDownload,
  type Progress,
  upload,
} from '../../../../connection/transfers.ts';
import { useWatch } from '../../../../connection/watch.ts';
import { callUndoably } from '../../steps.ts';
import type { ToolProps } from '../setup.ts';
import { taughtFileOf } from '../tool-edits.ts';

/** As much of the colour tool's file as the editor needs. The rest is kept as it is. */
const Palette = z.looseObject({
  version: z.literal(1),
  examples: z.array(z.looseObject({ name: z.string(), rgb: z.array(z.number()).length(3) })),
});
export type Palette = z.infer<typeof Palette>;

/** While it is `loading`, the palette is the one from before. */
export interface Taught {
  state: 'loading' | 'ready' | 'damaged';
  palette: Palette | undefined;
}

/** The file has a few kilobytes at most. */
const UNWATCHED: Progress = { signal: new AbortController().signal, onProgress() {} };

async function fetchPalette(deviceId: string, path: string): Promise<Palette | undefined> {
  const download = await callStation('files.download', { deviceId, path });
  const text = await (await fetchDownload(download, UNWATCHED)).text();
  try {
    return Palette.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

const RETRY_MS = 2000;

/** What the draft's colour tool has been taught. Only a user who may change it can fetch that. */
export function useTaught({ setup: { tuning, may }, tool }: ToolProps): Taught {
  const [deviceId, path] = [tuning.device.id, taughtFileOf(tool.id)];
  const files = useWatch('files.list', { deviceId }).value;
  const file = files?.find((other) => other.path === path);
  const hash = file?.size === null ? undefined : file?.sha256;
  const [fetched, setFetched] = useState<{ hash: string; palette: Palette | undefined }>();
  useEffect(() => {
    if (!hash || !may) return;
    let isWanted = true;
    const attempt = (): void => {
      if (!isWanted) return;
      fetchPalette(deviceId, path).then(
        (palette) => isWanted && setFetched({ hash, palette }),
        () => setTimeout(attempt, RETRY_MS),
      );
    };
    attempt();
    return () => {
      isWanted = false;
    };
  }, [deviceId, path, hash, may]);

  if (files && !hash) return { state: file ? 'damaged' : 'ready', palette: undefined };
  if (!fetched || fetched.hash !== hash) return { state: 'loading', palette: fetched?.palette };
  return { state: fetched.palette ? 'ready' : 'damaged', palette: fetched.palette };
}

/** Without its last colour, the tool is untaught again. */
export async function removeColour(
  { setup: { tuning }, tool }: ToolProps,
  palette: Palette,
  name: string,
): Promise<unknown> {
  const [deviceId, path] = [tuning.device.id, taughtFileOf(tool.id)];
  const examples = palette.examples.filter((example) => example.name !== name);
  if (examples.length === 0) return callUndoably('draft.removeFile', { deviceId, path });
  const id = await upload(new File([JSON.stringify({ ...palette, examples })], path), UNWATCHED);
  return callUndoably('draft.putFile', { deviceId, path, upload: id }).finally(() =>
    endTransfer(id),
  );
}
