import { damaged, GARBLED } from './damage.ts';
import type { CodedBits, HuffmanTable } from './jpeg-bits.ts';

// Steps over the codes of 8 x 8 blocks without working out their values (ITU-T T.81, annexes F and
// G). An AC symbol holds a run of zero coefficients, and the size in bits of the one that follows.

export const LAST_COEFFICIENT = 63;
/** With a size of 0 this run means 16 zeros. Any shorter one ends the block. */
const LONGEST_RUN = 15;

export function skipSequentialBlock(bits: CodedBits, dc: HuffmanTable, ac: HuffmanTable): void {
  bits.skip(bits.symbol(dc));
  for (let at = 1; at <= LAST_COEFFICIENT; at++) {
    const symbol = bits.symbol(ac);
    const run = symbol >> 4;
    const size = symbol & 15;
    if (size === 0 && run < LONGEST_RUN) return;
    at += run;
    if (size > 0 && at > LAST_COEFFICIENT) throw damaged('JPEG', GARBLED);
    bits.skip(size);
  }
}

/** The coefficients that a scan of a progressive JPEG holds. */
export interface Band {
  first: number;
  last: number;
  /** It adds one bit to coefficients that an earlier scan began. */
  refines: boolean;
}

/**
 * `isSet` marks the block's coefficients that are not zero so far. Takes and returns how many
 * blocks, from here on, have no new coefficient.
 */
export function skipBand(
  bits: CodedBits,
  table: HuffmanTable,
  { first, last, refines }: Band,
  isSet: Uint8Array,
  emptyBlocks: number,
): number {
  let empty = emptyBlocks;
  let at = first;
  /** Goes to the next zero after `count` of them. Each set coefficient on the way has one bit. */
  const passZeros = (count: number): void => {
    for (let left = count; at <= last; at++) {
      if (isSet[at]) bits.skip(1);
      else if (left-- === 0) return;
    }
  };
  while (empty === 0 && at <= last) {
    const symbol = bits.symbol(table);
    const run = symbol >> 4;
    const size = symbol & 15;
    if (size === 0 && run < LONGEST_RUN) {
      empty = 2 ** run + bits.take(run);
      break;
    }
    bits.skip(size);
    if (refines) passZeros(run);
    else at += run;
    if (size > 0 && at > last) throw damaged('JPEG', GARBLED);
    if (size > 0) isSet[at] = 1;
    at++;
  }
  if (empty === 0) return 0;
  if (refines) passZeros(LAST_COEFFICIENT);
  return empty - 1;
}
