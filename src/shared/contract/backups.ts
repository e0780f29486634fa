import { z } from 'zod';
import { Phrase } from '../phrase.ts';
import { call, NoInput } from './call.ts';
import { JobId } from './jobs.ts';
import { Download, TransferId } from './transfers.ts';

export const Passphrase = z.string().min(8, 'Use 8 characters or more').max(1000);

export const KeptBackup = z.object({
  name: z.string(),
  /** `store` is a copy of the recipes, accounts and audit trail alone. */
  scope: z.enum(['station', 'store']),
  reason: z.enum(['auto', 'before-migration', 'before-restore']),
  created: z.string(),
  size: z.int(),
});
export type KeptBackup = z.infer<typeof KeptBackup>;

export const BackupFacts = z.object({
  scope: KeptBackup.shape.scope,
  created: z.string(),
  /** The station's name, and the version of Sightline that made it. */
  station: z.string().nullable(),
  version: z.string().nullable(),
  /** `sealed`: they are in it, under a passphrase. `left-out`: the station had some. */
  keys: z.enum(['sealed', 'left-out', 'none']),
});
export type BackupFacts = z.infer<typeof BackupFacts>;

const RestoreNotes = z.object({
  /** The settings, passwords and files that the station will lack, each with its cure. */
  missing: z.array(Phrase),
  /** The accounts and API tokens that go, come or change. */
  accounts: z.array(Phrase),
  /** The backup's extensions that the station lacks, and whether this restore installs them. */
  extensions: z.array(Phrase),
});
export type RestoreNotes = z.infer<typeof RestoreNotes>;

export const RestorePreview = BackupFacts.extend(RestoreNotes.shape);
export type RestorePreview = z.infer<typeof RestorePreview>;

/** An upload, or the name of one that the station keeps. */
const Source = z.strictObject({ upload: TransferId.optional(), name: z.string().optional() });

const RestoreInput = Source.extend({
  passphrase: z.string().max(1000).optional(),
  /** Only the command on the station's machine installs extensions. This keeps it from doing so. */
  withoutExtensions: z.boolean().default(false),
});

export const backupCalls = {
  'backups.create': call({
    summary: 'Pack the whole station into a download. Private keys go in only under a passphrase',
    role: 'technician',
    http: 'POST /api/v1/backups',
    input: z.strictObject({
      passphrase: Passphrase.optional(),
      /** Whether recorded images go in too. */
      images: z.boolean().default(true),
      job: JobId.optional(),
    }),
    output: z.object({ download: Download, keys: BackupFacts.shape.keys }),
  }),
  'backups.list': call({
    summary: 'List the backups that the station has made by itself, newest first',
    role: 'technician',
    http: 'GET /api/v1/backups',
    input: NoInput,
    output: z.array(KeptBackup),
  }),
  'backups.inspect': call({
    summary: 'Tell where and when a backup was made',
    role: 'technician',
    http: 'GET /api/v1/backups/facts',
    input: Source,
    output: BackupFacts,
  }),
  'backups.preview': call({
    summary: 'Tell what restoring a backup would leave missing, and whose accounts it would change',
    role: 'technician',
    http: 'POST /api/v1/backups/previews',
    audited: false,
    input: RestoreInput,
    output: RestorePreview,
  }),
  'backups.restore': call({
    summary: 'Put a backup in the place of this station, all or nothing, after backing that up',
    role: 'technician',
    http: 'POST /api/v1/backups/restore',
    input: RestoreInput.extend({
      /** Needed to restore a backup that has keys without its passphrase. */
      withoutKeys: z.boolean().default(false),
      job: JobId.optional(),
    }),
    output: z.object({ keysRestored: z.boolean() }),
  }),
  'support.bundle': call({
    summary: 'Pack the logs, versions, device states and masked settings into a download',
    role: 'technician',
    http: 'POST /api/v1/support-bundles',
    input: NoInput,
    output: Download,
  }),
};
