import { Kernels } from '../../../sdk-worker.ts';
import { SENSOR } from './parts.ts';

// The two loops that touch every pixel of every frame. In JavaScript they cannot feed 5 MP at
// 30 frames/s; as WebAssembly SIMD they can. Each may run up to 7 pixels past its count.

interface SceneKernels {
  /** Lays `spriteLight` and `spriteCover` over `light`, from its pixel `first` on. */
  overlay(first: number, count: number): void;
  /** Turns `light` into `pixels8` and `pixels16`. */
  convert(
    count: number,
    noiseStart: number,
    electronsPerLight: number,
    levelsPerElectron: number,
    readNoiseSquared: number,
    noiseShare: number,
  ): void;
}

export const NOISE_LENGTH = 1 << 14;
const ROW = SENSOR.width + 8;
/** Byte addresses. Each row has room for four bytes a pixel. */
const [LIGHT, SPRITE_LIGHT, SPRITE_COVER, COLUMNS, PIXELS_8, PIXELS_16, NOISE] = Array.from(
  { length: 7 },
  (_, index) => index * 4 * ROW,
);

const source = `
  (func (export "overlay") (param $first i32) (param $count i32)
    (local $x i32) (local $at i32) (local $shown v128)
    (loop $eight
      (local.set $at (i32.shl (i32.add (local.get $first) (local.get $x)) (i32.const 1)))
      ;; 255 less the cover, stretched to 15 bits. The belt's own light has no more than 15.
      (local.set $shown (i16x8.shr_u
        (i16x8.mul
          (i16x8.sub (i16x8.splat (i32.const 255)) (v128.load8x8_u offset=${SPRITE_COVER} (local.get $x)))
          (i16x8.splat (i32.const 257)))
        (i32.const 1)))
      (v128.store offset=${LIGHT} (local.get $at) (i16x8.add
        (i16x8.q15mulr_sat_s (v128.load offset=${LIGHT} (local.get $at)) (local.get $shown))
        (v128.load offset=${SPRITE_LIGHT} (i32.shl (local.get $x) (i32.const 1)))))
      (br_if $eight (i32.lt_s (local.tee $x (i32.add (local.get $x) (i32.const 8))) (local.get $count)))))

  (func (export "convert") (param $count i32) (param $noiseStart i32)
    (param $electronsPerLight f32) (param $levelsPerElectron f32)
    (param $readNoiseSquared f32) (param $noiseShare f32)
    (local $x i32) (local $electrons v128) (local $noise v128) (local $level v128)
    (loop $four
      (local.set $electrons (f32x4.mul
        (f32x4.convert_i32x4_s (v128.load16x4_u offset=${LIGHT} (i32.shl (local.get $x) (i32.const 1))))
        (f32x4.mul
          (v128.load offset=${COLUMNS} (i32.shl (local.get $x) (i32.const 2)))
          (f32x4.splat (local.get $electronsPerLight)))))
      ;; The photons' variance is their number.
      (local.set $noise (f32x4.mul
        (f32x4.sqrt (f32x4.add (local.get $electrons) (f32x4.splat (local.get $readNoiseSquared))))
        (f32x4.mul
          (v128.load offset=${NOISE} (i32.shl (i32.add (local.get $noiseStart) (local.get $x)) (i32.const 2)))
          (f32x4.splat (local.get $noiseShare)))))
      (local.set $level (i32x4.trunc_sat_f32x4_s (f32x4.mul
        (f32x4.add (local.get $electrons) (local.get $noise))
        (f32x4.splat (local.get $levelsPerElectron)))))
      ;; Clipped to 12 bits, then stretched to 16 and cut to 8.
      (local.set $level (i16x8.min_u
        (i16x8.narrow_i32x4_u (local.get $level) (local.get $level))
        (i16x8.splat (i32.const 4095))))
      (v128.store64_lane offset=${PIXELS_16} 0 (i32.shl (local.get $x) (i32.const 1)) (v128.or
        (i16x8.shl (local.get $level) (i32.const 4))
        (i16x8.shr_u (local.get $level) (i32.const 8))))
      (local.set $level (i16x8.shr_u (local.get $level) (i32.const 4)))
      (v128.store32_lane offset=${PIXELS_8} 0 (local.get $x)
        (i8x16.narrow_i16x8_u (local.get $level) (local.get $level)))
      (br_if $four (i32.lt_s (local.tee $x (i32.add (local.get $x) (i32.const 4))) (local.get $count)))))`;

const { run, memory } = new Kernels<SceneKernels>(() => source).prepare({
  all: 4 * (7 * ROW + NOISE_LENGTH),
});
export const kernels = run;
const { buffer } = memory;

/** What the kernels read and write: one row of each. */
export const rows = {
  /** The scene, in units of `WHITE`. */
  light: new Uint16Array(buffer, LIGHT, ROW),
  spriteLight: new Uint16Array(buffer, SPRITE_LIGHT, ROW),
  spriteCover: new Uint8Array(buffer, SPRITE_COVER, ROW),
  /** The share of each column's light that vignetting leaves. */
  columns: new Float32Array(buffer, COLUMNS, ROW),
  /** With a deviation of 1. A row starts anywhere in the first `NOISE_LENGTH`. */
  noise: new Float32Array(buffer, NOISE, NOISE_LENGTH + ROW),
  pixels8: new Uint8Array(buffer, PIXELS_8, ROW),
  pixels16: new Uint16Array(buffer, PIXELS_16, ROW),
};
