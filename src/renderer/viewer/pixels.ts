/** Alpha is the top byte of a little-endian RGBA word. */
const OPAQUE = 0xff00_0000;

export function expandGray(source: Uint8Array, target: Uint32Array): void {
  for (let index = 0; index < target.length; index++) {
    target[index] = OPAQUE | ((source[index] as number) * 0x01_0101);
  }
}

export function expandRgb(source: Uint8Array, target: Uint32Array): void {
  for (let index = 0, at = 0; index < target.length; index++, at += 3) {
    const red = source[at] as number;
    const green = source[at + 1] as number;
    const blue = source[at + 2] as number;
    target[index] = OPAQUE | (blue << 16) | (green << 8) | red;
  }
}
