import { z } from 'zod';
import type { FieldHints } from '../../shared/contract/devices.ts';
import type { ToolInfo } from '../../shared/contract/inspection.ts';
import { isObject, type Json, valueAt } from '../../shared/json.ts';
import { Repeat } from '../../shared/repeats.ts';
import type { InspectionTool } from './contract.ts';

const hints = (title: string, more: FieldHints = {}): z.GlobalMeta => ({ title, ...more });

const SCALED_UNITS: Record<string, object> = {
  length: { unit: 'px', unitWith: { scale: 'mm' } },
  area: { unit: 'px²', unitWith: { scale: 'mm²' } },
};

export interface ToolEntry {
  type: string;
  name: string;
  position: number;
  enabled: boolean;
  limits: Record<string, { min: number | null; max: number | null }>;
  [param: string]: unknown;
}

const ToolId = z.string().regex(/^[a-z][a-z0-9-]{0,39}$/, 'Use lower-case letters, digits and -');

/** Where a device keeps what a tool has been taught. */
export const taughtFileOf = (toolId: string): string => `${toolId}.taught`;

/** Params that the station acts on. A tool that has one of the same name keeps its own. */
const Shared = z.object({
  /** True is the last tool before it that locates, and false none. */
  follows: z.union([z.boolean(), ToolId]).default(true).meta(hints('Follows')),
  repeat: Repeat.nullable().default(null).meta(hints('Repeat')),
  own_reason: z
    .string()
    .trim()
    .max(60)
    .default('')
    .meta(
      hints('Reason in your own words', {
        description: "Stands after the tool's name when it rejects a part, as in “is empty”.",
      }),
    ),
});

/** The shared params of an entry, with their defaults where the tool has taken the name. */
export function sharedParamsOf(tool: InspectionTool, entry: ToolEntry): z.output<typeof Shared> {
  const given = <T>(key: keyof typeof Shared.shape, usual: T): T =>
    key in tool.params.shape ? usual : ((entry[key] as T | undefined) ?? usual);
  return {
    follows: given<boolean | string>('follows', true),
    repeat: given<Repeat | null>('repeat', null),
    own_reason: given('own_reason', ''),
  };
}

export function entrySchema(tool: InspectionTool): z.ZodObject {
  const { type, title, params, measurements } = tool;
  const { repeat, ...shared } = Shared.shape;
  const isRepeatable = !tool.locates && 'region' in params.shape;
  const limits = Object.entries(measurements).map(([name, measurement]) => {
    const { title, unit, min = null, max = null } = measurement;
    const limit = (usual: number | null, side: string): z.ZodType =>
      z
        .number()
        .nullable()
        .default(usual)
        .meta({ title: `${title}, ${side}`, ...(SCALED_UNITS[unit ?? ''] ?? { unit }) });
    const pair = z
      .strictObject({ min: limit(min, 'at least'), max: limit(max, 'at most') })
      .refine(
        ({ min, max }) => min === null || max === null || Number(min) <= Number(max),
        'The lower limit is above the upper',
      );
    return [name, pair.prefault({ min, max }).meta({ measurement: title })];
  });
  return z.strictObject({
    type: z.literal(type).meta(hints('Tool')),
    name: z.string().trim().min(1).max(60).default(title).meta(hints('Name')),
    /** The tools run from the lowest up. */
    position: z.number().default(0).meta(hints('Position')),
    enabled: z.boolean().default(true).meta(hints('In use')),
    ...shared,
    ...(isRepeatable && { repeat }),
    ...params.shape,
    limits: z.strictObject(Object.fromEntries(limits)).prefault({}),
  });
}

export function describe(tool: InspectionTool): ToolInfo {
  const { type, title, description, teaches = null, locates = false } = tool;
  const schema = z.toJSONSchema(entrySchema(tool), { io: 'input', unrepresentable: 'any' });
  const shapes = (valueAt(schema as Json, ['properties', 'region', 'shapes']) ??
    []) as ToolInfo['shapes'];
  const measurements = Object.entries(tool.measurements).map(
    ([name, { title, unit = null, when }]) => ({
      name,
      title,
      unit,
      ...(when && { when }),
    }),
  );
  const outputs = Object.entries(tool.outputs ?? {}).map(([name, output]) => ({ name, ...output }));
  const { job, initialParams, keepsExamples } = tool;
  return {
    type,
    title,
    description,
    job,
    teaches,
    ...(keepsExamples && { keepsExamples }),
    locates,
    shapes,
    schema,
    ...(initialParams && { initialParams }),
    measurements,
    outputs,
  };
}

export const Place = z.strictObject({ x: z.number(), y: z.number() });
const Scale = z
  .strictObject({
    from: Place,
    to: Place,
    mm: z
      .number()
      .positive()
      .meta(hints('Length of the scale', { unit: 'mm' })),
  })
  .refine(
    ({ from, to }) => Math.hypot(to.x - from.x, to.y - from.y) >= 1,
    'The two points must be apart',
  );

const Settings = z.strictObject({
  camera: z
    .string()
    .default('')
    .meta(
      hints('Camera', {
        group: 'Parts',
        control: 'device',
        description: 'The first of the recipe, unless one is chosen.',
      }),
    ),
  trigger: z
    .enum(['command', 'continuous', 'at-rest'])
    .default('command')
    .meta(
      hints('Inspect', {
        group: 'Parts',
        labels: { command: 'On trigger', continuous: 'Every frame', 'at-rest': 'Part at rest' },
        description: 'Every frame suits a camera that a light barrier triggers.',
      }),
    ),
  images: z
    .enum(['all', 'rejects', 'none'])
    .default('rejects')
    .meta(
      hints('Store images', {
        group: 'Parts',
        labels: { all: 'All', rejects: 'Rejects', none: 'None' },
      }),
    ),
  timeout_ms: z
    .int()
    .min(10)
    .max(60_000)
    .default(3000)
    .meta(
      hints('Timeout', {
        group: 'Parts',
        unit: 'ms',
        description: 'For the image, and for each tool.',
      }),
    ),
  queue_length: z
    .int()
    .min(1)
    .max(256)
    .default(8)
    .meta(hints('Parts that may wait', { group: 'Parts' })),
  same_part_ms: z
    .int()
    .min(0)
    .max(10_000)
    .default(0)
    .meta(
      hints('Same part within', {
        group: 'Parts',
        unit: 'ms',
        description:
          'For cameras that trigger themselves: their images within this time show one part. With 0 this camera has parts of its own.',
      }),
    ),
  alarm_reject_run: z
    .int()
    .min(0)
    .default(5)
    .meta(hints('Rejects in a row', { group: 'Alarms', description: '0 raises none.' })),
  alarm_min_yield: z
    .number()
    .min(0)
    .max(100)
    .default(70)
    .meta(hints('Yield below', { group: 'Alarms', unit: '%' })),
  alarm_yield_parts: z
    .int()
    .min(2)
    .max(10_000)
    .default(50)
    .meta(hints('Yield of the last', { group: 'Alarms', unit: 'parts' })),
  outputs: z
    .array(z.string().regex(/^[^.]+\.[^.]+$/, "Give a tool's id, a dot and a measurement"))
    .max(32)
    .default([])
    .meta({ ...hints('Measurements for the PLC'), measurementsOf: 'tools' }),
  scale: Scale.nullable().default(null).meta(hints('Scale')),
});

export type Params = z.output<typeof Settings> & { tools: Record<string, ToolEntry> };

export function paramsSchema(tools: InspectionTool[]): z.ZodType<Params> {
  const [first, ...others] = tools.map(entrySchema);
  const entry = first
    ? z.discriminatedUnion('type', [first, ...others], 'This station has no such tool')
    : z.never();
  const entries = z.record(ToolId, entry).superRefine((given, context) => {
    const names = new Set<unknown>();
    for (const [id, { name }] of Object.entries(given)) {
      if (names.has(name))
        context.addIssue({
          code: 'custom',
          path: [id, 'name'],
          message: 'Another tool has this name',
        });
      names.add(name);
    }
  });
  return Settings.extend({
    tools: entries.default({}).meta({
      ...hints('Tools'),
      // For comparisons: what orders the tools, and how the names of their files end.
      orderedBy: 'position',
      taughtFile: taughtFileOf(''),
    }),
  }) as unknown as z.ZodType<Params>;
}

/** An inspection's stored params, with each tool's own migration applied. */
export function migrateTools(kinds: readonly InspectionTool[], params: Json): Json {
  if (!isObject(params) || !isObject(params.tools)) return params;
  const tools = Object.entries(params.tools).map(([id, entry]) => {
    if (!isObject(entry)) return [id, entry];
    return [id, kinds.findLast(({ type }) => type === entry.type)?.migrate?.(entry) ?? entry];
  });
  return { ...params, tools: Object.fromEntries(tools) };
}
