import { z } from 'zod';
import { call, Done, NoInput, Role } from './call.ts';

/** A colon is kept for callers that are no account, such as `token:MES`. */
const AccountName = z
  .string()
  .trim()
  .normalize()
  .min(1)
  .max(64)
  .regex(/^[^\p{C}:/]*$/u, 'Use no colon, slash or invisible character')
  .regex(/[^.]/, 'Use more than dots');
export const Password = z.string().min(8, 'Use at least 8 characters').max(1024);

export const Session = z.object({
  /** The account's name, `token:NAME` for an API token, or null where nobody has signed in. */
  user: z.string().nullable(),
  role: Role.nullable(),
  /** No account exists yet, so the local user has every right. */
  commissioning: z.boolean(),
  /** After how long without a change or `session.keepAlive` this sign-in ends, if it does. */
  idleMinutes: z.number().nullable(),
});
export type Session = z.infer<typeof Session>;

export const Account = z.object({ name: z.string(), role: Role, created: z.string() });
export type Account = z.infer<typeof Account>;

export const ApiToken = Account.extend({ createdBy: z.string().nullable() });
export type ApiToken = z.infer<typeof ApiToken>;

const Named = z.strictObject({ name: z.string() });

export const accessCalls = {
  'session.get': call({
    summary: 'Tell who the caller is',
    role: 'anyone',
    http: 'GET /api/v1/session',
    input: NoInput,
    output: Session,
  }),
  'session.signIn': call({
    summary: 'Sign in. A connection takes on the rights at once; HTTP sends the token as Bearer',
    role: 'anyone',
    http: 'POST /api/v1/session',
    input: z.strictObject({ name: z.string().max(64), password: z.string().max(1024) }),
    output: z.object({ token: z.string() }),
  }),
  'session.resume': call({
    summary: "Give this connection the rights of a sign-in's token or an API token",
    role: 'anyone',
    http: 'PUT /api/v1/session',
    audited: false,
    input: z.strictObject({ token: z.string().max(200) }),
    output: Done,
  }),
  'session.keepAlive': call({
    summary: 'Say that the user is still there, which puts off the idle sign-out',
    role: 'anyone',
    http: 'POST /api/v1/session/keep-alive',
    audited: false,
    input: NoInput,
    output: Done,
  }),
  'session.signOut': call({
    summary: 'End the sign-in, on every connection that uses it',
    role: 'viewer',
    http: 'DELETE /api/v1/session',
    input: NoInput,
    output: Done,
  }),
  'session.changePassword': call({
    summary: "Change one's own password. The account's other sign-ins end",
    role: 'viewer',
    http: 'PUT /api/v1/session/password',
    input: z.strictObject({ current: z.string().max(1024), password: Password }),
    output: Done,
  }),
  'accounts.list': call({
    summary: 'List the accounts',
    role: 'technician',
    http: 'GET /api/v1/accounts',
    input: NoInput,
    output: z.array(Account),
  }),
  'accounts.create': call({
    summary: 'Add an account. The first must be a technician, and ends the commissioning',
    role: 'technician',
    http: 'POST /api/v1/accounts',
    input: z.strictObject({ name: AccountName, role: Role, password: Password }),
    output: Done,
  }),
  'accounts.update': call({
    summary: 'Change the role of an account, or reset its password, which ends its sign-ins',
    role: 'technician',
    http: 'PATCH /api/v1/accounts/:name',
    input: Named.extend({ role: Role.optional(), password: Password.optional() }),
    output: Done,
  }),
  'accounts.remove': call({
    summary: 'Remove an account. The last technician stays',
    role: 'technician',
    http: 'DELETE /api/v1/accounts/:name',
    input: Named,
    output: Done,
  }),
  'tokens.list': call({
    summary: 'List the API tokens, without their values',
    role: 'technician',
    http: 'GET /api/v1/tokens',
    input: NoInput,
    output: z.array(ApiToken),
  }),
  'tokens.create': call({
    summary: 'Make an API token. Its value is given this once',
    role: 'technician',
    http: 'POST /api/v1/tokens',
    input: z.strictObject({ name: AccountName, role: Role }),
    output: z.object({ token: z.string() }),
  }),
  'tokens.revoke': call({
    summary: 'Revoke an API token. Open connections lose its rights at once',
    role: 'technician',
    http: 'DELETE /api/v1/tokens/:name',
    input: Named,
    output: Done,
  }),
};
