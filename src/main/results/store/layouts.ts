import type { Measurement, ToolOutcome } from '../../../shared/contract/inspection.ts';
import type { Phrase } from '../../../shared/phrase.ts';

/** What a result's readings mean: its tools with their measurements, units and limits. */
export type Layout = {
  id: string;
  name: string;
  measurements: Omit<Measurement, 'value' | 'pass'>[];
}[];

/** One for each tool of the layout. */
export type Readings<Reason> = [
  reason: Reason | null,
  text: string | null,
  values: (number | null)[],
  reads?: ToolOutcome['reads'],
][];

export function layoutOf(tools: ToolOutcome[]): Layout {
  return tools.map(({ id, name, measurements }) => ({
    id,
    name,
    measurements: measurements.map(({ name, title, unit, min, max }) => ({
      name,
      title,
      unit,
      min,
      max,
    })),
  }));
}

export function toolsOf<Reason>(
  layout: Layout,
  readings: Readings<Reason>,
  phraseOfReason: (reason: Reason) => Phrase,
): ToolOutcome[] {
  return layout.map(({ id, name, measurements }, at) => {
    const [reason = null, text = null, values = [], reads] = readings[at] ?? [];
    const reasonPhrase = reason === null ? undefined : phraseOfReason(reason);
    const measured = measurements.map((kind, place) => {
      const value = values[place] ?? null;
      const pass =
        value !== null && value >= (kind.min ?? -Infinity) && value <= (kind.max ?? Infinity);
      return { ...kind, value, pass };
    });
    return {
      id,
      name,
      pass: reason === null,
      reason: reasonPhrase?.text ?? null,
      ...(reasonPhrase && { reasonPhrase }),
      measurements: measured,
      ...(text !== null && { text }),
      ...(reads && { reads }),
    };
  });
}

/** A layout's measurements, in the order of the readings. */
export function measurementsIn(layout: Layout): (Omit<Measurement, 'value' | 'pass' | 'name'> & {
  key: string;
})[] {
  return layout.flatMap((tool) =>
    tool.measurements.map(({ name, title, unit, min, max }) => ({
      // With the unit, since pixels and millimetres must not share a column.
      key: `${tool.name}.${name}${unit && ` (${unit})`}`,
      title: `${tool.name} › ${title}`,
      unit,
      min,
      max,
    })),
  );
}

export const valuesIn = (readings: string): (number | null)[] =>
  (JSON.parse(readings) as Readings<unknown>).flatMap(([, , values]) => values);
