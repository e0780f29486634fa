import type { Layout, measurementsIn } from './layouts.ts';
import type { TermReader } from './terms.ts';

/** Where readings come from: an inspection of a recipe, with the tools that it had. */
export interface Source {
  recipe: number;
  deviceId: string;
  inspection: string;
  layout: number;
}

export type Column = ReturnType<typeof measurementsIn>[number];

export const sourceKeyOf = ({ recipe, deviceId, inspection, layout }: Source): string =>
  `${recipe} ${deviceId} ${layout} ${inspection}`;

/**
 * The columns of each source, by its key. Where two inspections of one recipe have a column
 * of the same name, the inspection's name goes in front.
 */
export function columnsOf<Named extends Pick<Column, 'key' | 'title'>>(
  sources: Source[],
  terms: TermReader,
  columnsIn: (layout: Layout) => Named[],
): Map<string, Named[]> {
  const distinct = new Map(sources.map((source) => [sourceKeyOf(source), source]));
  const measured = [...distinct.values()].map((source) => ({
    ...source,
    columns: columnsIn(terms.get<Layout>(source.layout) ?? []),
  }));
  const byRecipe = Map.groupBy(measured, ({ recipe }) => recipe);
  return new Map(
    measured.map((source) => {
      const others = byRecipe.get(source.recipe)?.filter((it) => it.deviceId !== source.deviceId);
      const named = source.columns.map((column) => {
        const rivals = others?.filter((it) => it.columns.some(({ key }) => key === column.key));
        if (!rivals?.length) return column;
        const hasNamesake = rivals.some(({ inspection }) => inspection === source.inspection);
        const name = hasNamesake ? `${source.inspection} ${source.deviceId}` : source.inspection;
        return { ...column, key: `${name}/${column.key}`, title: `${name} › ${column.title}` };
      });
      return [sourceKeyOf(source), named];
    }),
  );
}
