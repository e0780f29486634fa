import { z } from 'zod';

/** From least to most rights. Each role may do all that the ones before it may. */
export const roles = ['viewer', 'operator', 'engineer', 'technician'] as const;
export const Role = z.enum(roles);
export type Role = z.infer<typeof Role>;

export type HttpMethod = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** A call as it is declared once for every transport. */
export interface Call<Input extends z.ZodType = z.ZodType, Output extends z.ZodType = z.ZodType> {
  summary: string;
  /** The least role that may make the call; `anyone` needs no sign-in. */
  role: Role | 'anyone';
  /** Method and path. A `:name` segment fills the input field of that name. GET changes nothing. */
  http: `${HttpMethod} /${string}`;
  /** Every call but a GET goes into the audit trail, unless this is false. */
  audited?: false;
  input: Input;
  output: Output;
  /** Over HTTP, send the output (text or bytes) as it is, with this content type, in place of JSON. */
  produces?: string;
}

export function call<Input extends z.ZodType, Output extends z.ZodType>(
  declaration: Call<Input, Output>,
): Call<Input, Output> {
  return declaration;
}

export function httpRouteOf({ http }: Call): { method: HttpMethod; path: string } {
  const [method, path] = http.split(' ');
  return { method: method as HttpMethod, path: path as string };
}

export function hasRights(role: Role | null, needed: Call['role']): boolean {
  return needed === 'anyone' || (role !== null && roles.indexOf(role) >= roles.indexOf(needed));
}

export const NoInput = z.strictObject({});
export const Done = z.null();
