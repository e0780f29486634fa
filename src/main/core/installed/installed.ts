import { join } from 'node:path';
import { StationError } from '../../../shared/errors.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import type { Extension, StationBuilder } from '../extension.ts';
import { readSavedFile } from '../files/saved-file.ts';
import { decodeText } from '../files/text.ts';
import { token } from '../services/token.ts';
import type { Manifest } from './manifest.ts';

/** An extension in the data folder. Without a `reason` it is part of the station. */
export interface InstalledExtension {
  name: string;
  folder: string;
  manifest?: Manifest;
  extension?: Extension;
  reason?: string;
  reasonPhrase?: Phrase;
}

export const InstalledExtensions = token<InstalledExtension[]>('InstalledExtensions');

export function addInstalledCalls(station: StationBuilder): void {
  const needs = { installed: InstalledExtensions };
  station.implement('extensions.list', {
    needs,
    handle: ({ installed }) =>
      installed.map(({ name, manifest, reason = null, reasonPhrase }) => ({
        version: '',
        description: '',
        provides: { devices: [], tools: [], routes: [], panels: [] },
        ...manifest,
        name,
        reason,
        reasonPhrase,
        state: reason === null ? ('loaded' as const) : ('failed' as const),
      })),
  });
  station.implement('extensions.panel', {
    needs,
    async handle({ installed, input: { name, id } }) {
      const owner = installed.find((other) => other.name === name && !other.reason);
      const panel = owner?.manifest?.provides.panels.find((other) => other.id === id);
      if (!owner || !panel)
        throw new StationError(
          'not_found',
          phrase(
            'extension.unknown-panel',
            'No extension named {name} with the panel {id} is loaded.',
            { name, id },
          ),
        );
      return { html: decodeText(await readSavedFile(join(owner.folder, panel.file)), panel.file) };
    },
  });
}
