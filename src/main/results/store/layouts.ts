import type {
  Measurement,
  Outcome,
  PlaceOutcome,
  ToolOutcome,
} from '../../../shared/contract/inspection.ts';
import { textsOfTool } from '../../../shared/part-texts.ts';
import type { Phrase } from '../../../shared/phrase.ts';
import { numbered } from '../../../shared/references.ts';
import type { PackedPhrase, TermReader } from './terms.ts';

/** What a result's readings mean: its tools with their measurements, units and limits. */
export type Layout = {
  id: string;
  name: string;
  measurements: Omit<Measurement, 'value' | 'pass'>[];
  /** The numbers of each place, if it has several. */
  places?: PlaceOutcome['at'][];
  /** Set if it has read something: only the result's `code`, or other texts. */
  reads?: 'code' | 'texts';
}[];

/** One for each measurement of the layout's tool. */
type Values = (number | null)[];
type PlaceReading = [pass: 0 | 1, values: Values, text?: string];

/** One for each tool of the layout. */
export type Readings<Reason> = [
  reason: Reason | null,
  text: string | null,
  values: Values,
  reads?: ToolOutcome['reads'] | null,
  places?: PlaceReading[],
][];

/** So many places of a tool have columns and trends of their own. A spreadsheet has 16,384 columns. */
export const PLACES_WITH_COLUMNS = 100;

export function readingOf<Reason>(
  { text, measurements, reads, places }: ToolOutcome,
  reason: Reason | null,
): Readings<Reason>[number] {
  const values = measurements.map(({ value }) => value);
  if (!places)
    return reads ? [reason, text ?? null, values, reads] : [reason, text ?? null, values];
  const atPlaces = places.map((place): PlaceReading => {
    const own = measurements.map(({ name }) => place.values[name] ?? null);
    const pass = place.pass ? 1 : 0;
    return place.text === undefined ? [pass, own] : [pass, own, place.text];
  });
  return [reason, text ?? null, values, reads ?? null, atPlaces];
}

function readsOf(tool: ToolOutcome, code: string | null): Layout[number]['reads'] {
  const [first, ...others] = textsOfTool(tool);
  if (!first) return undefined;
  return first.text === code && others.length === 0 ? 'code' : 'texts';
}

export function layoutOf({ tools, code }: Pick<Outcome, 'tools' | 'code'>): Layout {
  return tools.map((tool) => ({
    id: tool.id,
    name: tool.name,
    measurements: tool.measurements.map(({ name, title, unit, min, max }) => ({
      name,
      title,
      unit,
      min,
      max,
    })),
    ...(tool.places && { places: tool.places.map(({ at }) => at) }),
    reads: readsOf(tool, code),
  }));
}

function placesOf(
  { measurements, places = [] }: Layout[number],
  readings: PlaceReading[],
): PlaceOutcome[] {
  return readings.map(([pass, values, text], place) => ({
    at: places[place] ?? [],
    pass: pass === 1,
    values: Object.fromEntries(measurements.map(({ name }, at) => [name, values[at] ?? null])),
    ...(text !== undefined && { text }),
  }));
}

export function toolsOf<Reason>(
  layout: Layout,
  readings: Readings<Reason>,
  phraseOfReason: (reason: Reason) => Phrase,
): ToolOutcome[] {
  return layout.map((tool, at) => {
    const { id, name, measurements } = tool;
    const [reason = null, text = null, values = [], reads, places] = readings[at] ?? [];
    const reasonPhrase = reason === null ? undefined : phraseOfReason(reason);
    const measured = measurements.map((kind, place) => {
      const value = values[place] ?? null;
      // What only other places have measured is no fault of a tool that has passed.
      const mayLack = reason === null || (kind.min === null && kind.max === null);
      if (value === null) return { ...kind, value, pass: places !== undefined && mayLack };
      const pass = value >= (kind.min ?? -Infinity) && value <= (kind.max ?? Infinity);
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
      ...(places && { places: placesOf(tool, places) }),
    };
  });
}

/** The tools of a stored finding. */
export function toolsIn(
  finding: { layout: number; readings: string },
  terms: TermReader,
): ToolOutcome[] {
  const layout = terms.get<Layout>(finding.layout) ?? [];
  return toolsOf<PackedPhrase>(layout, JSON.parse(finding.readings), (packed) =>
    terms.unpack(packed),
  );
}

/** A layout's measurements, in the order of the readings. */
export function measurementsIn(layout: Layout): (Omit<Measurement, 'value' | 'pass' | 'name'> & {
  key: string;
})[] {
  return layout.flatMap(({ name: tool, measurements, places = [] }) => {
    const numbers = places.slice(0, PLACES_WITH_COLUMNS).map((at) => at.join('-'));
    return [undefined, ...numbers].flatMap((place) =>
      measurements.map(({ name, title, unit, min, max }) => ({
        // With the unit, since pixels and millimetres must not share a column.
        key: `${tool}${place ? `#${place}` : ''}.${name}${unit && ` (${unit})`}`,
        title: `${place ? numbered(tool, place) : tool} › ${title}`,
        unit,
        min,
        max,
      })),
    );
  });
}

export const valuesIn = (readings: string): Values =>
  (JSON.parse(readings) as Readings<unknown>).flatMap(([, , values, , places = []]) => [
    ...values,
    ...places.slice(0, PLACES_WITH_COLUMNS).flatMap(([, own]) => own),
  ]);
