import { advance, Kernels, repeatWhileBelow, unrolled } from './kernels.ts';

/** The addresses of three rows of cells, each with a mirrored cell at both ends, and of the RGB row. */
type RowKernel = (above: number, row: number, below: number, rgb: number, end: number) => void;

/** The kernel for samples of this many bytes, where the row's own colour is at this parity of x. */
export const rowKernelName = (bytes: number, ownX: number, isRedRow: boolean): string =>
  `row${bytes}${ownX}${isRedRow ? 'red' : 'blue'}`;

function rowKernel(bytes: 1 | 2, ownX: 0 | 1, isRedRow: boolean): string {
  const lanes = bytes === 1 ? 'i8x16' : 'i16x8';
  const cell = (row: string, dx: number): string =>
    `(v128.load (i32.add (local.get ${row}) (i32.const ${dx * bytes})))`;
  const meanOfTwo = (a: string, b: string): string => `(${lanes}.avgr_u ${a} ${b})`;
  // The mean of two means has rounded up twice. It is one too high where these low bits tell.
  const meanOfFour = (a: string, b: string, c: string, d: string): string => `
    (${lanes}.sub
      ${meanOfTwo(`(local.tee $p ${meanOfTwo(a, b)})`, `(local.tee $q ${meanOfTwo(c, d)})`)}
      (v128.and
        (v128.and (v128.or (v128.xor ${a} ${b}) (v128.xor ${c} ${d})) (v128.xor (local.get $p) (local.get $q)))
        (local.get $one)))`;
  const [left, right] = [cell('$row', -1), cell('$row', 1)];
  const [up, down] = [cell('$above', 0), cell('$below', 0)];
  const corners = [cell('$above', -1), cell('$above', 1), cell('$below', -1), cell('$below', 1)];
  const atOwnElse = (own: string, green: string): string =>
    `(v128.bitselect ${own} ${green} (local.get $isOwn))`;

  const [first, last] = isRedRow ? ['$own', '$third'] : ['$third', '$own'];
  const swizzled = (vector: number, channel: number): string => {
    const indices = unrolled(16, (lane) => {
      const at = 16 * vector + lane;
      const sample = Math.floor(at / bytes);
      return sample % 3 === channel ? Math.floor(sample / 3) * bytes + (at % bytes) : 128;
    });
    return `(i8x16.swizzle (local.get ${[first, '$green', last][channel]}) (v128.const i8x16 ${indices}))`;
  };
  const interleaved = (vector: number): string =>
    `(v128.or ${swizzled(vector, 0)} (v128.or ${swizzled(vector, 1)} ${swizzled(vector, 2)}))`;

  return `(func (export "${rowKernelName(bytes, ownX, isRedRow)}")
    (param $above i32) (param $row i32) (param $below i32) (param $rgb i32) (param $end i32)
    (local $own v128) (local $green v128) (local $third v128)
    (local $p v128) (local $q v128) (local $one v128) (local $isOwn v128)
    (local.set $one (${lanes}.splat (i32.const 1)))
    (local.set $isOwn (v128.const ${lanes} ${unrolled(16 / bytes, (x) => (x % 2 === ownX ? -1 : 0))}))
    (loop $vector
      (local.set $own ${atOwnElse(cell('$row', 0), meanOfTwo(left, right))})
      (local.set $green ${atOwnElse(meanOfFour(left, right, up, down), cell('$row', 0))})
      (local.set $third ${atOwnElse(meanOfFour(...(corners as [string, string, string, string])), meanOfTwo(up, down))})
      ${unrolled(3, (vector) => `(v128.store offset=${16 * vector} (local.get $rgb) ${interleaved(vector)})`)}
      ${advance('$above', 16)} ${advance('$row', 16)} ${advance('$below', 16)} ${advance('$rgb', 48)}
      ${repeatWhileBelow('$vector', '$rgb', '$end')}))`;
}

export const bayerKernels = new Kernels<Record<string, RowKernel>>(() =>
  unrolled(8, (bits) => rowKernel(bits & 1 ? 2 : 1, bits & 2 ? 1 : 0, Boolean(bits & 4))),
);
