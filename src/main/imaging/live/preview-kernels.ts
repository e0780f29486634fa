import { advance, Kernels, repeatWhileBelow, unrolled } from '../pixels/kernels.ts';

/**
 * Sums rows into f32, each with its weight. `rows` to `rowsEnd` are `stride` bytes apart, and
 * the sums are added to those that are there if `keeps` is 1.
 */
type AddRows = (
  rows: number,
  rowsEnd: number,
  stride: number,
  weights: number,
  sums: number,
  sumsEnd: number,
  keeps: number,
) => void;

interface PreviewKernels {
  addRows1: AddRows;
  addRows2: AddRows;
  /** Turns four rows of sums into one vector for each column. */
  interleave(sums: number, stride: number, columns: number, columnsEnd: number): void;
  /**
   * Makes one channel of four rows of the preview. For each pixel, `borders` has the address of the
   * column in which it ends, and its share of that column as f32.
   */
  narrow(
    columns: number,
    borders: number,
    bordersEnd: number,
    channels: number,
    offset: number,
    target: number,
    stride: number,
  ): void;
}

function addRows(bytes: 1 | 2): string {
  const eight = (half: number): string =>
    `(v128.load${bytes === 1 ? '8x8_u' : ''} offset=${8 * bytes * half} (local.get $at))`;
  const four = (part: number): string =>
    `(f32x4.convert_i32x4_s (i32x4.extend_${part % 2 ? 'high' : 'low'}_i16x8_u ${eight(part >> 1)}))`;
  const sum = (part: number): string => `offset=${16 * part} (local.get $sums)`;
  return `(func (export "addRows${bytes}")
    (param $rows i32) (param $rowsEnd i32) (param $stride i32) (param $weights i32)
    (param $sums i32) (param $sumsEnd i32) (param $keeps i32)
    (local $at i32) (local $weightAt i32) (local $weight v128) (local $kept v128)
    ${unrolled(4, (part) => `(local $sum${part} v128)`)}
    (local.set $kept (i32x4.splat (i32.sub (i32.const 0) (local.get $keeps))))
    (loop $sixteen
      ${unrolled(4, (part) => `(local.set $sum${part} (v128.and (v128.load ${sum(part)}) (local.get $kept)))`)}
      (local.set $at (local.get $rows))
      (local.set $weightAt (local.get $weights))
      (loop $row
        (local.set $weight (v128.load32_splat (local.get $weightAt)))
        ${unrolled(4, (part) => `(local.set $sum${part} (f32x4.add (local.get $sum${part}) (f32x4.mul ${four(part)} (local.get $weight))))`)}
        ${advance('$at', '$stride')} ${advance('$weightAt', 4)}
        ${repeatWhileBelow('$row', '$at', '$rowsEnd')})
      ${unrolled(4, (part) => `(v128.store ${sum(part)} (local.get $sum${part}))`)}
      ${advance('$rows', 16 * bytes)} ${advance('$rowsEnd', 16 * bytes)} ${advance('$sums', 64)}
      ${repeatWhileBelow('$sixteen', '$sums', '$sumsEnd')}))`;
}

function interleave(): string {
  const shuffle = (words: number[], a: string, b: string): string =>
    `(i8x16.shuffle ${unrolled(16, (at) => 4 * (words[at >> 2] as number) + (at & 3))} ${a} ${b})`;
  const row = (y: number): string =>
    `(v128.load (i32.add (local.get $sums) (i32.mul (local.get $stride) (i32.const ${y}))))`;
  const twoColumns = (half: number): string => {
    const words = [0, 4, 1, 5].map((word) => word + 2 * half);
    const pairs = ['(local.get $upper)', '(local.get $lower)'] as const;
    return `(local.set $upper ${shuffle(words, row(0), row(1))})
      (local.set $lower ${shuffle(words, row(2), row(3))})
      (v128.store offset=${32 * half} (local.get $columns) ${shuffle([0, 1, 4, 5], ...pairs)})
      (v128.store offset=${32 * half + 16} (local.get $columns) ${shuffle([2, 3, 6, 7], ...pairs)})`;
  };
  return `(func (export "interleave")
    (param $sums i32) (param $stride i32) (param $columns i32) (param $columnsEnd i32)
    (local $upper v128) (local $lower v128)
    (loop $four
      ${unrolled(2, twoColumns)}
      ${advance('$sums', 16)} ${advance('$columns', 64)}
      ${repeatWhileBelow('$four', '$columns', '$columnsEnd')}))`;
}

function narrow(): string {
  const store = (y: number): string =>
    `(v128.store8_lane ${y} (i32.add (local.get $target) (i32.mul (local.get $stride) (i32.const ${y}))) (local.get $pixel))`;
  return `(func (export "narrow")
    (param $columns i32) (param $borders i32) (param $bordersEnd i32) (param $channels i32)
    (param $offset f32) (param $target i32) (param $stride i32)
    (local $at i32) (local $last i32) (local $step i32) (local $sum v128) (local $part v128) (local $pixel v128)
    (local.set $at (local.get $columns))
    (local.set $step (i32.shl (local.get $channels) (i32.const 4)))
    (loop $next
      (local.set $last (i32.add (local.get $columns) (i32.load (local.get $borders))))
      (block $whole (loop $column
        (br_if $whole (i32.ge_u (local.get $at) (local.get $last)))
        (local.set $sum (f32x4.add (local.get $sum) (v128.load (local.get $at))))
        ${advance('$at', '$step')}
        (br $column)))
      (local.set $part (f32x4.mul (v128.load (local.get $at)) (v128.load32_splat offset=4 (local.get $borders))))
      (local.set $pixel (i32x4.trunc_sat_f32x4_s
        (f32x4.add (f32x4.add (local.get $sum) (local.get $part)) (f32x4.splat (local.get $offset)))))
      (local.set $pixel (i16x8.narrow_i32x4_s (local.get $pixel) (local.get $pixel)))
      (local.set $pixel (i8x16.narrow_i16x8_u (local.get $pixel) (local.get $pixel)))
      ${unrolled(4, store)}
      ;; The next pixel adds all of that column, of which this part is not its own.
      (local.set $sum (f32x4.neg (local.get $part)))
      ${advance('$target', '$channels')} ${advance('$borders', 8)}
      ${repeatWhileBelow('$next', '$borders', '$bordersEnd')}))`;
}

export const previewKernels = new Kernels<PreviewKernels>(() =>
  [addRows(1), addRows(2), interleave(), narrow()].join(' '),
);
