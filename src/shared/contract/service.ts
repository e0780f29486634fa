import { z } from 'zod';
import { call, NoInput } from './call.ts';

export const SettingSource = z.object({
  kind: z.enum(['default', 'file', 'variable', 'provider', 'flag', 'program']),
  /** The file's path, or the name of the variable, provider or flag. Empty for the other kinds. */
  name: z.string(),
});
export type SettingSource = z.infer<typeof SettingSource>;

export const Setting = z.object({
  key: z.string(),
  /** Null for a secret. */
  value: z.unknown(),
  /** The value as its file has it, where that reads a variable. */
  written: z.unknown().optional(),
  secret: z.boolean(),
  source: SettingSource,
  /** The station runs on another value until it is started again. */
  needsRestart: z.boolean(),
  /** Why the value cannot be read, such as a secret without its key. */
  problem: z.string().nullable(),
});
export type Setting = z.infer<typeof Setting>;

export const logLevels = ['debug', 'info', 'warn', 'error'] as const;

export const LogLine = z.object({
  time: z.string(),
  level: z.enum(logLevels),
  message: z.string(),
  /** The line's other fields, such as the device or an error's stack. */
  details: z.record(z.string(), z.unknown()),
});
export type LogLine = z.infer<typeof LogLine>;

export const serviceCalls = {
  'settings.list': call({
    summary: 'List the effective settings with their sources, by key. Secrets are masked',
    role: 'technician',
    http: 'GET /api/v1/settings',
    input: NoInput,
    output: z.array(Setting),
  }),
  'logs.list': call({
    summary: 'Get the newest lines of the log at or above a level, newest first',
    role: 'engineer',
    http: 'GET /api/v1/logs',
    input: z.strictObject({
      level: z.enum(logLevels).default('debug'),
      /** Words that must all occur in the line, whatever their case. */
      search: z.string().max(200).default(''),
      limit: z.int().min(1).max(2000).default(200),
    }),
    output: z.object({ lines: z.array(LogLine), more: z.boolean() }),
  }),
};
