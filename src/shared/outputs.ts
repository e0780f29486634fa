/** In an inspection's `outputs`, a place that sends nothing. No tool can have this id. */
export const FREE_OUTPUT = '-.-';

/** Sends a measurement in the first free place, or else after the others. */
export function withOutput(outputs: string[], measurement: string): string[] {
  const free = outputs.indexOf(FREE_OUTPUT);
  return outputs.toSpliced(free < 0 ? outputs.length : free, 1, measurement);
}

/**
 * Frees a place and shifts no other. A last place stays too, since the values of the next
 * inspection follow it, unless it is beyond the `committed` number of places.
 */
export function withoutOutput(outputs: string[], at: number, committed: number): string[] {
  const places = outputs.toSpliced(at, 1, FREE_OUTPUT);
  while (places.length > committed && places.at(-1) === FREE_OUTPUT) places.pop();
  return places;
}
