import { z } from 'zod';
import type { Area } from '../../../../shared/areas.ts';
import { OutputKind } from '../../../../shared/figures.ts';
import { isObject, type Json, type JsonObject, valueAt } from '../../../../shared/json.ts';
import { titleFromKey } from '../../../form/fields.ts';

/* The params of a tool that are set on the image and not in a field, as the schema of its entry tells. */

export interface ToolParam {
  key: string;
  title: string;
  description: string | undefined;
  isList: boolean;
  /** How many values it can hold. */
  most: number;
  /** How many values a new tool must be given, as the param has no default. */
  needed: number;
  /** It has a meaning only while these params have one of these values. */
  when: Record<string, Json[]>;
}

const Offer = z.object({
  when: z.record(z.string(), z.array(z.json())),
  kinds: z.array(OutputKind),
});
type Offer = z.infer<typeof Offer>;

export interface InputParam extends ToolParam {
  accepts: OutputKind[];
  /** While other params have these values, it can use only some of the kinds that it accepts. */
  offers: Offer[];
}

export interface AreaParam extends ToolParam {
  shapes: Area['shape'][];
}

const SHAPES = ['rectangle', 'circle', 'line'] as const;

/** A schema and all the alternatives in it. */
function variantsOf(schema: unknown): JsonObject[] {
  if (!isObject(schema)) return [];
  const alternatives = schema.anyOf ?? schema.oneOf;
  return [schema, ...(Array.isArray(alternatives) ? alternatives.flatMap(variantsOf) : [])];
}

/** Each param, with what one of its values may be. */
function paramsOf(schema: unknown): { param: ToolParam; values: JsonObject[] }[] {
  const properties = valueAt(schema, ['properties']);
  const required = [valueAt(schema, ['required'])].flat();
  return Object.entries(isObject(properties) ? properties : {}).map(([key, property]) => {
    const variants = variantsOf(property);
    const hint = (name: string): Json | undefined =>
      variants.find((variant) => variant[name] !== undefined)?.[name];
    const [items, when, description] = [hint('items'), hint('when'), hint('description')];
    const conditions = Object.entries(isObject(when) ? when : {});
    const param = {
      key,
      title: String(hint('title') ?? titleFromKey(key)),
      description: typeof description === 'string' ? description : undefined,
      isList: items !== undefined,
      most: items ? Number(hint('maxItems') ?? Number.POSITIVE_INFINITY) : 1,
      needed: required.includes(key) ? Number(hint('minItems') ?? 1) : 0,
      when: Object.fromEntries(conditions.map(([other, values]) => [other, [values].flat()])),
    };
    return { param, values: items ? variantsOf(items) : variants };
  });
}

/** The values that a key has in the variants of a union. */
const tagsOf = (variants: JsonObject[], key: string): unknown[] =>
  variants.map((variant) => valueAt(variant, ['properties', key, 'const']));

export function inputParamsOf(schema: unknown): InputParam[] {
  return paramsOf(schema).flatMap(({ param, values }) => {
    const given = values.flatMap(({ accepts }) => accepts);
    const accepts = OutputKind.options.filter((kind) => given.includes(kind));
    const hinted = valueAt(schema, ['properties', param.key, 'offers']);
    const offers = z.array(Offer).safeParse(hinted).data ?? [];
    return accepts.length > 0 ? [{ ...param, accepts, offers }] : [];
  });
}

/** Those that are a region or a list of regions, `region` itself among them. */
export function areaParamsOf(schema: unknown): AreaParam[] {
  return paramsOf(schema).flatMap(({ param, values }) => {
    const shapes = tagsOf(values, 'shape').flatMap((tag) => SHAPES.filter((name) => name === tag));
    return shapes.length > 0 ? [{ ...param, shapes }] : [];
  });
}

/* A tool may have a param of its own by the name `repeat` or `follows`, which is then a plain field. */

export function canRepeat(schema: unknown): boolean {
  const variants = variantsOf(valueAt(schema, ['properties', 'repeat']));
  return ['grid', 'ring'].every((pattern) => tagsOf(variants, 'pattern').includes(pattern));
}

export function canFollow(schema: unknown): boolean {
  const variants = variantsOf(valueAt(schema, ['properties', 'follows']));
  const types = variants.flatMap(({ type }) => type);
  return types.includes('boolean') && types.includes('string');
}

export function keysWithOwnControls(schema: unknown): string[] {
  return [
    'region',
    ...[...inputParamsOf(schema), ...areaParamsOf(schema)].map(({ key }) => key),
    ...(canRepeat(schema) ? ['repeat'] : []),
    ...(canFollow(schema) ? ['follows'] : []),
  ];
}
