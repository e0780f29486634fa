import compile from 'watr/compile';

/** Node's types lack WebAssembly. */
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: { memory: Memory } };
};

interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): void;
}

const PAGE = 65_536;
/** After each part of the memory, since a kernel works in whole vectors and may run past its count. */
const SLACK = 128;

export const bufferOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);

/**
 * Functions in WebAssembly's text format, assembled at their first use. They cannot reach a frame's
 * memory, so rows are copied in and out; `Buffer.copy` does that far faster than `set` on shared memory.
 */
export interface Kernels<Functions> {
  /** Lays out parts of these byte lengths. They hold whatever was there, and last until the next call. */
  prepare<Part extends string>(
    lengths: Record<Part, number>,
  ): { run: Functions; memory: Buffer; at: Record<Part, number> };
}

/** `source` gives the functions of a module whose one memory is already declared. */
export const Kernels: new <Functions>(source: () => string) => Kernels<Functions> = class Kernels<
  Functions,
> {
  readonly #source: () => string;
  #exports: (Functions & { memory: Memory }) | undefined;

  constructor(source: () => string) {
    this.#source = source;
  }

  prepare<Part extends string>(
    lengths: Record<Part, number>,
  ): { run: Functions; memory: Buffer; at: Record<Part, number> } {
    this.#exports ??= new WebAssembly.Instance(
      new WebAssembly.Module(compile(`(module (memory (export "memory") 1) ${this.#source()})`)),
    ).exports as Functions & { memory: Memory };
    const { memory } = this.#exports;
    const at = {} as Record<Part, number>;
    let end = SLACK;
    for (const [part, length] of Object.entries<number>(lengths)) {
      at[part as Part] = end;
      end += 16 * Math.ceil(length / 16) + SLACK;
    }
    const lacking = end - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE));
    return { run: this.#exports, memory: Buffer.from(memory.buffer), at };
  }
};

/** Text that adds to an i32 local, by a number or by another local. */
export function advance(local: string, by: number | string): string {
  const step = typeof by === 'number' ? `(i32.const ${by})` : `(local.get ${by})`;
  return `(local.set ${local} (i32.add (local.get ${local}) ${step}))`;
}

/** Text that goes round a loop again while one i32 local is below another. */
export function repeatWhileBelow(loop: string, local: string, end: string): string {
  return `(br_if ${loop} (i32.lt_u (local.get ${local}) (local.get ${end})))`;
}

/** The text for each of the numbers from 0, one after another. */
export function unrolled(count: number, text: (index: number) => string | number): string {
  return Array.from({ length: count }, (_, index) => text(index)).join(' ');
}
