import type { WireFormat } from '../../../shared/wire-formats.ts';
import type { Samples } from '../image.ts';

/** Fills `target` with samples from the start of `bytes`. */
export function unpack(bytes: Uint8Array, { bits, packing }: WireFormat, target: Samples): void {
  if (packing === 'p') unpackBitStream(bytes, bits, target);
  else if (packing === 'Packed') unpackPairs(bytes, bits, target);
  else {
    const memory = new Uint8Array(target.buffer, target.byteOffset, target.byteLength);
    memory.set(bytes.subarray(0, memory.length));
  }
}

/** A sample of 10 or 12 bits never spans more than two bytes. */
function unpackBitStream(bytes: Uint8Array, bits: number, target: Samples): void {
  const mask = 2 ** bits - 1;
  for (let index = 0, at = 0, shift = 0; index < target.length; index++) {
    target[index] = (((bytes[at] as number) | ((bytes[at + 1] as number) << 8)) >> shift) & mask;
    at += (shift + bits) >> 3;
    shift = (shift + bits) & 7;
  }
}

/** The outer bytes hold each pixel's top 8 bits, and each half of the middle one the rest. */
function unpackPairs(bytes: Uint8Array, bits: number, target: Samples): void {
  const low = bits - 8;
  const mask = 2 ** low - 1;
  for (let index = 0, at = 0; index < target.length; index += 2, at += 3) {
    const middle = bytes[at + 1] as number;
    target[index] = ((bytes[at] as number) << low) | (middle & mask);
    if (index + 1 === target.length) return;
    target[index + 1] = ((bytes[at + 2] as number) << low) | ((middle >> 4) & mask);
  }
}
