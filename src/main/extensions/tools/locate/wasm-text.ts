/** Adds to an i32 local. */
export const add = (local: string, step: number): string =>
  `(local.set ${local} (i32.add (local.get ${local}) (i32.const ${step})))`;

/** Goes round a loop again until an i32 local has reached another. */
export const loopUntil = (loop: string, local: string, end: string): string =>
  `(br_if ${loop} (i32.lt_u (local.get ${local}) (local.get ${end})))`;
