import { textsOfTool } from '../../../shared/part-texts.ts';
import { columnsOf, type Source, sourceKeyOf } from './columns.ts';
import { type Layout, PLACES_WITH_COLUMNS, toolsIn } from './layouts.ts';
import type { FindingRow } from './rows.ts';
import type { TermReader } from './terms.ts';

/* The columns of a CSV that hold what was read: one for each tool that reads, or each of its places. */

function textColumnsIn(layout: Layout): { key: string; title: string; isCode: boolean }[] {
  return layout.flatMap(({ name, reads, places }) => {
    if (!reads) return [];
    const numbers = places?.slice(0, PLACES_WITH_COLUMNS).map((at) => `#${at.join('-')}`) ?? [''];
    return numbers.map((number) => ({
      key: `${name}${number}.text`,
      title: name,
      isCode: reads === 'code',
    }));
  });
}

/** The headings of each source's texts. There are none where the column `code` says it all. */
export function textHeadingsOf(sources: Source[], terms: TermReader): Map<string, string[]> {
  const columns = columnsOf(sources, terms, textColumnsIn);
  const saysMoreThanCode = (ofRecipe: Source[]): boolean => {
    const own = ofRecipe.flatMap((source) => columns.get(sourceKeyOf(source)) ?? []);
    return own.some(({ key, isCode }) => !isCode || key !== own[0]?.key);
  };
  const byRecipe = [...Map.groupBy(sources, ({ recipe }) => recipe).values()];
  if (!byRecipe.some(saysMoreThanCode)) return new Map();
  return new Map([...columns].map(([source, own]) => [source, own.map(({ key }) => key)]));
}

/** In the order of its headings. Several texts of one tool are lines of one cell. */
export function textCellsOf(finding: FindingRow, terms: TermReader): (string | null)[] {
  const layout = terms.get<Layout>(finding.layout) ?? [];
  return toolsIn(finding, terms).flatMap((tool, at) => {
    if (!layout[at]?.reads) return [];
    if (tool.places)
      return tool.places.slice(0, PLACES_WITH_COLUMNS).map(({ text }) => text ?? null);
    return textsOfTool(tool)
      .map(({ text }) => text)
      .join('\n');
  });
}
