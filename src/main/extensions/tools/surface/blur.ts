function bellOf(deviation: number): Float32Array {
  const reach = Math.ceil(2.5 * deviation);
  const bell = Float32Array.from({ length: 2 * reach + 1 }, (_, at) =>
    Math.exp(-0.5 * ((at - reach) / deviation) ** 2),
  );
  const sum = bell.reduce((total, weight) => total + weight);
  return bell.map((weight) => weight / sum);
}

/** Blurs along an axis that has `count` places, `stride` numbers apart. Its ends are repeated. */
function blurredAlong(
  values: Float32Array,
  count: number,
  stride: number,
  bell: Float32Array,
): Float32Array {
  const result = new Float32Array(values.length);
  const reach = (bell.length - 1) / 2;
  const span = count * stride;
  const padded = new Float32Array(span + 2 * reach * stride);
  for (let start = 0; start < values.length; start += span) {
    padded.set(values.subarray(start, start + span), reach * stride);
    for (let at = reach * stride - 1; at >= 0; at--) padded[at] = padded[at + stride]!;
    for (let at = span + reach * stride; at < padded.length; at++)
      padded[at] = padded[at - stride]!;
    for (let at = 0; at < span; at++) {
      const middle = at + reach * stride;
      let sum = bell[reach]! * padded[middle]!;
      for (let tap = 1, away = stride; tap <= reach; tap++, away += stride)
        sum += bell[reach + tap]! * (padded[middle - away]! + padded[middle + away]!);
      result[start + at] = sum;
    }
  }
  return result;
}

/** A Gaussian blur of a grid. Where each place has several numbers in a row, each is blurred by itself. */
export function blurred(
  values: Float32Array,
  { columns, rows }: { columns: number; rows: number },
  deviation: number,
): Float32Array {
  const depth = values.length / (columns * rows);
  const bell = bellOf(deviation);
  return blurredAlong(blurredAlong(values, columns, depth, bell), rows, columns * depth, bell);
}
