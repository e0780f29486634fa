import { z } from 'zod';
import { Phrase } from '../phrase.ts';
import { call, NoInput } from './call.ts';

const InstalledExtensionInfo = z.object({
  name: z.string(),
  /** Empty where its manifest cannot be read. */
  version: z.string(),
  description: z.string(),
  state: z.enum(['loaded', 'failed']),
  reason: z.string().nullable(),
  reasonPhrase: Phrase.optional(),
  provides: z.object({
    devices: z.array(z.string()),
    tools: z.array(z.string()),
    routes: z.array(z.string()),
    panels: z.array(z.object({ id: z.string(), title: z.string() })),
  }),
});

export const extensionCalls = {
  'extensions.list': call({
    summary: "List the extensions that were in the data folder at the station's start",
    role: 'viewer',
    http: 'GET /api/v1/extensions',
    input: NoInput,
    output: z.array(InstalledExtensionInfo),
  }),
  'extensions.panel': call({
    summary: "Get the HTML of an extension's panel",
    role: 'viewer',
    http: 'GET /api/v1/extensions/:name/panels/:id',
    input: z.strictObject({ name: z.string(), id: z.string() }),
    output: z.object({ html: z.string() }),
  }),
};
