import type { StationBuilder } from '../../sdk.ts';
import { formatNumber, Recipes, type Say, type SheetField } from '../../unstable.ts';
import { Library } from './library.ts';
import { periodReport } from './period-report.ts';

function fileName(...parts: string[]): string {
  return `${parts.join('-').replaceAll(/[^\p{L}\p{N}_-]+/gu, '_')}.html`;
}

function localMinute(time: string): string {
  const date = new Date(time);
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 16).replace('T', '_').replace(':', '-');
}

function worded(field: SheetField, say: Say, lang: string): object {
  const text = (value: unknown): string => {
    if (typeof value === 'number') return formatNumber(Number(value.toPrecision(7)), lang);
    if (typeof value === 'boolean') return value ? '☑' : '☐';
    if (typeof value !== 'object') return String(value);
    const entries = Object.entries(value ?? {});
    return entries
      .map(([key, inner]) => `${Array.isArray(value) ? '' : `${key} `}${text(inner)}`)
      .join('; ');
  };
  const value = field.label === null ? text(field.value) : say(field.label);
  return { ...field, title: say(field.title), unit: field.unit && say(field.unit), value };
}

export function addReports(station: StationBuilder): void {
  station.implement('reports.period', {
    needs: { library: Library },
    async handle({ library, input }) {
      const report = await periodReport(
        library.station,
        input,
        await library.translator(input.lang),
      );
      return {
        fileName: fileName('report', report.batch ?? localMinute(report.from)),
        html: await library.report({ name: 'shift-report', lang: input.lang }, report),
      };
    },
  });
  station.implement('reports.recipe', {
    needs: { library: Library, recipes: Recipes },
    async handle({ library, recipes, input: { id, lang = library.defaultLanguage } }) {
      const say = await library.translator(lang);
      const { title, number, tags, revision, hasDraft } = await library.station.call(
        'recipes.get',
        { id },
      );
      const history = await library.station.call('recipes.history', { id });
      const devices = recipes.sheet(id).map(({ fields, ...device }) => ({
        ...device,
        title: say(device.title),
        parts: [...Map.groupBy(fields, ({ part }) => part)].map(([name, own]) => ({
          name,
          fields: own.map((field) => worded(field, say, lang)),
        })),
      }));
      const report = {
        id,
        title,
        number,
        tags,
        revision,
        has_draft: hasDraft,
        devices,
        history: history.slice(0, 10),
      };
      return {
        fileName: fileName('recipe', id),
        html: await library.report({ name: 'recipe-sheet', lang }, report),
      };
    },
  });
}
