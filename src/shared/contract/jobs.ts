import { z } from 'zod';
import { call, Done } from './call.ts';

/** A caller makes one up and gives it to a long call, so that it can follow and cancel that. */
export const JobId = z.uuid();
const OneJob = z.strictObject({ job: JobId });

export const jobCalls = {
  'jobs.get': call({
    summary: 'Tell how far a long call has come, from 0 to 1. Null while it is not under way',
    role: 'engineer',
    http: 'GET /api/v1/jobs/:job',
    input: OneJob,
    output: z.object({ share: z.number() }).nullable(),
  }),
  'jobs.cancel': call({
    summary: 'Cancel a long call. It then fails with `aborted`, unless it has made its change',
    role: 'engineer',
    http: 'DELETE /api/v1/jobs/:job',
    audited: false,
    input: OneJob,
    output: Done,
  }),
};
