import { z } from 'zod';
import { type Area, areaShapes } from '../../shared/areas.ts';
import type { PartText, ToolJob } from '../../shared/contract/inspection.ts';
import type { PartResult } from '../../shared/contract/results.ts';
import type { OutputKind } from '../../shared/figures.ts';
import type { JsonObject } from '../../shared/json.ts';
import { REFERENCE } from '../../shared/references.ts';
import { token } from '../core/services/token.ts';
import type { Frame } from '../imaging/frame.ts';
import type { PartFacts } from './tool-worker.ts';

export interface MeasurementKind {
  title: string;
  /** `length` and `area` are measured in pixels, and become millimetres with a scale or a calibration. */
  unit?: string;
  /** The limits that a new tool has. */
  min?: number;
  max?: number;
  /**
   * It is measured only while these params, by their keys, have one of these values. Null is one that
   * is not set. Tune removes its limits when one of them changes to another value.
   */
  when?: Record<string, (string | number | boolean | null)[]>;
  /** Where this is false of the params, a result lists it only if it has a limit. It is measured all the same. */
  isListed?(params: never): boolean;
}

/** Contribute one to add a kind of tool. Its functions are in a worker file that calls `serveTools`. */
export interface InspectionTool {
  type: string;
  title: string;
  description: string;
  /** The heading under which Tune offers it. */
  job?: ToolJob;
  /** `region` is for `regionParam`. Not free are `type`, `name`, `position`, `enabled` and `limits`. */
  params: z.ZodObject;
  /**
   * What Tune writes into a tool that is added, and what `inspect --tool` starts from. A recipe stores
   * no defaults, so a better value goes here, where it changes no recipe that exists.
   */
  initialParams?: JsonObject;
  measurements: Record<string, MeasurementKind>;
  /** What later tools can take from it, beside its measurements: its `figures`, its `text`, and the texts of its first read. */
  outputs?: Record<
    string,
    Pick<MeasurementKind, 'title' | 'when'> & { kind: Exclude<OutputKind, 'number'> }
  >;
  /**
   * It works on its inputs alone, so what it returns is in their unit, figures and shapes included,
   * and is not converted again.
   */
  derives?: true;
  /** The references that it needs, if they are not those of its `inputParam`s. */
  inputsOf?(params: never): string[];
  /** The import of that file with `?modulePath`. */
  entry: string;
  /** Whether it learns from one image, or from as many as it is shown. */
  teaches?: 'one' | 'many';
  /**
   * It `teaches` many and has the functions `examples` and `forget`. Tune then teaches it many images
   * at a time and shows them, with a plot of its measurement `score` beside its param `limit`.
   */
  keepsExamples?: true;
  /** What it has been taught holds at any binning, offset and flip, as a colour does. */
  learnsNoShape?: true;
  /** Its `text` is among the part's texts, but never becomes the part's `code`. */
  readsNoCode?: true;
  /** When it fails, the later tools have nowhere to look. */
  locates?: true;
  /** Brings a tool's params as given up to date, before variables are filled in. It runs at each reading. */
  migrate?(entry: JsonObject): JsonObject;
}

export const InspectionTool = token<InspectionTool>('InspectionTool');

/** A region that an engineer draws, in one of these shapes. Null is the whole image. */
export function regionParam<Name extends Area['shape']>(
  ...shapes: [Name, ...Name[]]
): z.ZodDefault<z.ZodNullable<z.ZodType<Extract<Area, { shape: Name }>>>> {
  const union = z.discriminatedUnion('shape', shapes.map((shape) => areaShapes[shape]) as never);
  return (union as z.ZodType<Extract<Area, { shape: Name }>>)
    .nullable()
    .default(null)
    .meta({ title: 'Region', shapes });
}

/**
 * A param that names an output of an earlier tool, as in `bore.circle`. Put it into an array for
 * several. The engineer picks it from a list or taps it on the image.
 */
export function inputParam(...accepts: [OutputKind, ...OutputKind[]]): z.ZodString {
  return z
    .string()
    .regex(REFERENCE, "Give a tool's id, a dot and one of its outputs")
    .meta({ accepts });
}

export type NumberedPart = PartResult & {
  /** That of the stored result. 0 on a station that stores none. */
  id: number;
  /** The measurements that the inspection's `outputs` choose. */
  outputs: (number | null)[];
  /** All codes and print that its tools have read. */
  texts?: PartText[];
};

/** Stores a result and returns its id. `frame` is there if its image is to be stored. */
export type ResultRecorder = (result: PartResult, frame: Frame | null) => number;
export const ResultRecorder = token<ResultRecorder>('ResultRecorder');

/** Contribute one to hear each inspection's result for every part, in order. `PartListener` hears whole parts. */
export const ResultListener = token<(result: NumberedPart) => void>('ResultListener');

/** Contribute one for stored images that a draft can be tried on. Their refs are `KIND:KEY`. */
export interface ImageSource {
  kind: string;
  /** The newest first. `within` is what follows the kind in the source's name. */
  list(wanted: {
    deviceId: string;
    within: string;
    limit: number;
  }): Promise<{ key: string; name: string }[]>;
  /** Throws for a key that is not of its making. */
  fileOf(key: string): string;
  /** Of the part that an image shows. Without them it is judged as of now, with no sent text. */
  partOf?(key: string): Promise<PartFacts | undefined>;
}

export const ImageSource = token<ImageSource>('ImageSource');
