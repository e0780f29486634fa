import { Kernels } from '../../../sdk-worker.ts';
import { add, loopUntil } from './wasm-text.ts';

/** The length of a unit gradient. The sum of a pattern's points must fit 15 bits. */
export const UNIT = 200;
/** A point of `scan` has an i32 offset, then its normal and the least sum so far, as three i16. */
export const POINT_BYTES = 12;

interface SearchKernels {
  /** Makes one row of two of 8 bits. */
  halve(upper: number, lower: number, target: number, targetEnd: number): void;
  /**
   * Sobel's gradients of the middle of three rows of f32, as i16 of at most `UNIT`. A gradient
   * below `weakest` stays shorter. The `y` of each lies `plane` bytes after its `x`.
   */
  directions(
    rows: number,
    stride: number,
    weakest: number,
    target: number,
    targetEnd: number,
    plane: number,
  ): void;
  /**
   * Tries the points at eight places at a time along a row. Where one gets through all, it writes
   * that group's address, and 16 bytes on the eight sums, 0 for a place that was given up.
   * Returns the end of what it wrote.
   */
  scan(
    row: number,
    rowEnd: number,
    plane: number,
    points: number,
    pointsEnd: number,
    found: number,
  ): number;
}

function halve(): string {
  const pairs = (row: string, half: number): string =>
    `(i16x8.extadd_pairwise_i8x16_u (v128.load offset=${16 * half} (local.get ${row})))`;
  const means = (half: number): string => `(i16x8.shr_u
    (i16x8.add (i16x8.add ${pairs('$upper', half)} ${pairs('$lower', half)}) (i16x8.splat (i32.const 2)))
    (i32.const 2))`;
  return `(func (export "halve") (param $upper i32) (param $lower i32) (param $target i32) (param $end i32)
    (loop $sixteen
      (v128.store (local.get $target) (i8x16.narrow_i16x8_u ${means(0)} ${means(1)}))
      ${add('$upper', 32)} ${add('$lower', 32)} ${add('$target', 16)}
      ${loopUntil('$sixteen', '$target', '$end')}))`;
}

function directions(): string {
  const pixel = (x: number, y: number): string =>
    `(v128.load offset=${4 * x} (i32.add (local.get $rows) (i32.mul (local.get $stride) (i32.const ${y}))))`;
  const twice = (value: string): string => `(f32x4.mul ${value} (f32x4.splat (f32.const 2)))`;
  const squared = (local: string): string =>
    `(f32x4.mul (local.get ${local}) (local.get ${local}))`;
  const store = (address: string, local: string): string => `
    (local.set ${local} (i32x4.trunc_sat_f32x4_s (f32x4.nearest (f32x4.mul (local.get ${local}) (local.get $scale)))))
    (v128.store64_lane 0 ${address} (i16x8.narrow_i32x4_s (local.get ${local}) (local.get ${local})))`;
  return `(func (export "directions")
    (param $rows i32) (param $stride i32) (param $weakest f32) (param $target i32) (param $end i32) (param $plane i32)
    (local $falling v128) (local $rising v128) (local $x v128) (local $y v128) (local $scale v128)
    (loop $four
      (local.set $falling (f32x4.sub ${pixel(2, 2)} ${pixel(0, 0)}))
      (local.set $rising (f32x4.sub ${pixel(2, 0)} ${pixel(0, 2)}))
      (local.set $x (f32x4.add (f32x4.add (local.get $falling) (local.get $rising))
        ${twice(`(f32x4.sub ${pixel(2, 1)} ${pixel(0, 1)})`)}))
      (local.set $y (f32x4.add (f32x4.sub (local.get $falling) (local.get $rising))
        ${twice(`(f32x4.sub ${pixel(1, 2)} ${pixel(1, 0)})`)}))
      (local.set $scale (f32x4.div (f32x4.splat (f32.const ${UNIT}))
        (f32x4.pmax (f32x4.sqrt (f32x4.add ${squared('$x')} ${squared('$y')})) (f32x4.splat (local.get $weakest)))))
      ${store('(local.get $target)', '$x')}
      ${store('(i32.add (local.get $target) (local.get $plane))', '$y')}
      ${add('$rows', 16)} ${add('$target', 8)}
      ${loopUntil('$four', '$target', '$end')}))`;
}

function scan(): string {
  const along = (address: string, offset: number): string =>
    `(i16x8.q15mulr_sat_s (v128.load ${address}) (v128.load16_splat offset=${offset} (local.get $point)))`;
  return `(func (export "scan")
    (param $row i32) (param $rowEnd i32) (param $plane i32) (param $points i32) (param $pointsEnd i32)
    (param $found i32) (result i32)
    (local $point i32) (local $at i32) (local $sum v128) (local $hopeful v128)
    (loop $eight
      (local.set $point (local.get $points))
      (local.set $sum (i16x8.splat (i32.const 0)))
      (local.set $hopeful (i16x8.splat (i32.const -1)))
      (block $hopeless
        (loop $next
          (local.set $at (i32.add (local.get $row) (i32.load (local.get $point))))
          (local.set $sum (i16x8.add (local.get $sum) (i16x8.add
            ${along('(local.get $at)', 4)}
            ${along('(i32.add (local.get $at) (local.get $plane))', 6)})))
          (local.set $hopeful (v128.and (local.get $hopeful)
            (i16x8.gt_s (local.get $sum) (v128.load16_splat offset=8 (local.get $point)))))
          (br_if $hopeless (i32.eqz (v128.any_true (local.get $hopeful))))
          ${add('$point', POINT_BYTES)}
          ${loopUntil('$next', '$point', '$pointsEnd')})
        (i32.store (local.get $found) (local.get $row))
        (v128.store offset=16 (local.get $found) (v128.and (local.get $sum) (local.get $hopeful)))
        ${add('$found', 32)})
      ${add('$row', 16)}
      ${loopUntil('$eight', '$row', '$rowEnd')})
    (local.get $found))`;
}

export const searchKernels = new Kernels<SearchKernels>(() =>
  [halve(), directions(), scan()].join(' '),
);
