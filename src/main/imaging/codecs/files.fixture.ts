import { crc32, deflateSync } from 'node:zlib';
import sharp from 'sharp';

/** The same texture at each call. */
export function texture(width = 96, height = 80, channels = 3) {
  let seed = 7;
  const samples = Uint8Array.from({ length: width * height * channels }, (_, at) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return 100 + 60 * Math.sin(at / channels / 9) + (seed % 50);
  });
  const image = sharp(samples, { raw: { width, height, channels } });
  return channels === 1 ? image.toColourspace('b-w') : image;
}

export const spliced = (file, at, removed, added = []) =>
  Buffer.concat([file.subarray(0, at), Buffer.from(added), file.subarray(at + removed)]);

/** It lacks its second half, and ends in an end marker. */
export const halfOf = (jpeg) => spliced(jpeg, jpeg.length >> 1, jpeg.length, [0xff, 0xd9]);

function packed(row, bits, bigEndian) {
  if (bits === 16 && !bigEndian) return Buffer.from(Uint16Array.from(row).buffer);
  const digits = row.map((value) => value.toString(2).padStart(bits, '0')).join('');
  return Buffer.from(
    digits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)),
  );
}

const COMPRESS = {
  1: (strip) => strip,
  8: deflateSync,
  32773: (strip) => Buffer.from([strip.length - 1, ...strip]),
  // LZW that clears its table before each byte.
  5: (strip) => packed([...[...strip].flatMap((byte) => [256, byte]), 257], 9),
};

/** A strip for each row. `tags` adds to or replaces the usual ones, by number. */
export function tiff({ rows, bits, channels = 1, bigEndian = false, compression = 1, tags = {} }) {
  const strips = rows.map((row) => COMPRESS[compression](packed(row, bits, bigEndian)));
  const data = Buffer.concat(strips);
  const entries = Object.entries({
    256: [rows[0].length / channels],
    257: [rows.length],
    258: Array(channels).fill(bits),
    259: [compression],
    262: [channels === 1 ? 1 : 2],
    273: strips.map((_, at) => 8 + Buffer.concat(strips.slice(0, at)).length),
    277: [channels],
    278: [1],
    279: strips.map(({ length }) => length),
    ...tags,
  });
  const shorts = (...values) => packed(values, 16, bigEndian);
  const long = (value) => (bigEndian ? shorts(0, value) : shorts(value, 0));
  const lists = [];
  const listsAt = 8 + data.length + 2 + 12 * entries.length + 4;
  const directory = entries.flatMap(([tag, values]) => {
    const head = [shorts(Number(tag), 3), long(values.length)];
    if (values.length <= 2) return [...head, shorts(values[0], values[1] ?? 0)];
    const place = long(listsAt + Buffer.concat(lists).length);
    lists.push(shorts(...values));
    return [...head, place];
  });
  const head = [Buffer.from(bigEndian ? 'MM' : 'II'), shorts(42), long(8 + data.length)];
  return Buffer.concat([...head, data, shorts(entries.length), ...directory, long(0), ...lists]);
}

/** One row of 16-bit greys, with an sBIT chunk. */
export async function pngNoting(bits, row) {
  const raw = { width: row.length, height: 1, channels: 1 };
  const png = await sharp(Uint16Array.from(row), { raw }).toColourspace('grey16').png().toBuffer();
  const chunk = Buffer.from([0, 0, 0, 1, ...Buffer.from('sBIT'), bits, 0, 0, 0, 0]);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 9)), 9);
  return spliced(png, 33, 0, chunk);
}
