import { hash } from 'node:crypto';
import type { Point, Pose, Shape } from '../../shared/areas.ts';
import type { CircleFigure, Figure, LineFigure } from '../../shared/figures.ts';
import type { Phrase } from '../../shared/phrase.ts';
import type { Plane } from '../../shared/plane.ts';
import { serveJobs } from '../core/workers/serve.ts';
import type { Image } from '../imaging/image.ts';

/** An output of an earlier tool. Lengths, areas and figures are in millimetres if the inspection has them. */
export type InputValue = number | string | Figure;

/** What is known of a part beside its image. */
export interface PartFacts {
  /** When its image was taken, in milliseconds since 1970. */
  time: number;
  /** The text that came with its trigger, if one did. */
  sentText?: string | undefined;
}

export interface ToolInput<Params> {
  image: Image;
  /** Another for each image, for a tool that keeps what it has worked out. */
  imageKey: string;
  params: Params;
  /** Where the part lies, by the `locate` that this tool follows. A repeated tool gets each place's. */
  pose: Pose;
  /** What `teach` last returned. The key is another for other bytes. */
  taught: { key: string; bytes: Uint8Array } | null;
  /**
   * What its params refer to, by each reference as it is written. One that names a tool with several
   * places has a value for each, which the param of a single input never does.
   */
  inputs?: Record<string, InputValue[]>;
  /**
   * There if the camera is calibrated. A straight edge or a circle is one only on this plane, so a
   * tool picks out outliers there. What it returns is still in pixels.
   */
  plane?: Plane;
  /** Only for `run`. A tool asks no clock, so that a stored image is judged as it was on its day. */
  part?: PartFacts;
  /** Only for `teach`: what the engineer calls this example, such as the name of its colour. */
  exampleName?: string;
  /**
   * Only for `teach`. A tool that `keepsExamples` must list the example under this key, by which
   * the station knows the images that have been taught.
   */
  exampleKey?: string;
}

/**
 * Where in the image a measurement was taken, so that a calibration can correct it. Of a circle, `x`
 * and `y` are those of its centre. `direction` is in degrees from the x axis, or else from `since`.
 * `deviation` is the span of the points' distances from the figure.
 */
export type Trace =
  | { measures: 'x' | 'y'; of: Figure }
  | { measures: 'length'; of: LineFigure }
  | { measures: 'diameter'; of: CircleFigure }
  | { measures: 'direction'; of: LineFigure; since?: LineFigure }
  | { measures: 'deviation'; of: LineFigure | CircleFigure; points: Point[] }
  | { measures: 'area'; patches: (Point & { area: number })[] };

/** What a tool has found of one thing. All is in pixels of the image as it is, not as it was taught. */
export interface Finding {
  /** One that is left out fails any limit that it has. */
  measurements: Record<string, number>;
  /** By measurement. One that has none is corrected as if it lay at the tool's `x` and `y`, or amid its region. */
  traces?: Record<string, Trace>;
  /** By the names of the tool's `outputs`. */
  figures?: Record<string, Figure>;
  shapes?: Shape[];
  /** For the tools after this one. */
  pose?: Pose;
}

export interface ToolOutput extends Finding {
  text?: string;
  /** Each thing that was read, as texts by name, such as `text` and `lot`. The first is that of `text`. */
  reads?: Record<string, string>[];
  /** Why the part fails, whatever the limits. */
  failure?: string | Phrase;
  /** What rejects are counted by, where `failure` names details that differ from part to part. */
  fault?: Phrase;
  /**
   * Each part that a tool which `locates` has found, with what differs from the rest of this output.
   * The limits hold for each, and the later tools run for each.
   */
  instances?: Finding[];
  /** For the engineer who sets the tool up. They change no verdict. */
  warnings?: Phrase[];
}

/** One of the images that a tool has been taught. */
export interface TaughtExample {
  /** The `exampleKey` that it was taught with. It names it to `forget`. */
  key: string;
  /** The `exampleName` that it was taught with. */
  name: string;
  /** The measurement `score` that it gets when it is held out. Null while there are too few to tell. */
  score: number | null;
  /** Whether it is unlike the rest. */
  isOdd: boolean;
  /** Small and grey. */
  picture: Image;
}

/** What a tool has been taught, with its params. */
export interface TaughtInput<Params> {
  params: Params;
  taught: { key: string; bytes: Uint8Array };
}

/** Pure: the same input gives the same output. */
export interface ToolFunctions<Params = never> {
  run(input: ToolInput<Params>): ToolOutput | Promise<ToolOutput>;
  /** `taught` is null unless this image is to be added to those taught before. */
  teach?(input: ToolInput<Params>): Uint8Array;
  /** Lists the taught images, in the order in which they were taught. */
  examples?(input: TaughtInput<Params>): TaughtExample[];
  /** Returns what has been taught, without the images that have these keys. */
  forget?(input: TaughtInput<Params> & { keys: string[] }): Uint8Array;
}

type Job = ToolInput<unknown> & { type: string };

export type ToolJobs = {
  /** `ms` is how long the tool took, with no waiting for its thread. */
  run(input: Job): Promise<ToolOutput & { ms?: number }>;
  teach(input: Job): Uint8Array;
  examples(input: TaughtInput<unknown> & { type: string }): TaughtExample[];
  forget(input: TaughtInput<unknown> & { type: string; keys: string[] }): Uint8Array;
  /** The same for the same pixels, wherever they were stored. */
  fingerprint(image: Image): string;
};

/** Call this once in the worker file that tools name as their `entry`, with the tools by type. */
export function serveTools(tools: Record<string, ToolFunctions>): void {
  const job = (name: keyof ToolFunctions) => (input: { type: string }) => {
    const work = tools[input.type]?.[name];
    if (work) return work(input as never);
    throw new Error(`The tool ${input.type} has no function "${name}" in its worker.`);
  };
  const run = async (input: ToolInput<never> & { type: string }): Promise<object> => {
    const since = performance.now();
    const output = await job('run')(input);
    return { ...output, ms: performance.now() - since };
  };
  const fingerprint = ({ data }: Image): string => hash('sha256', data).slice(0, 24);
  const teach = (input: Job): unknown => {
    const exampleKey = input.exampleKey ?? fingerprint(input.image);
    return job('teach')({ ...input, exampleKey } as Job);
  };
  serveJobs({
    run,
    teach,
    examples: job('examples'),
    forget: job('forget'),
    fingerprint,
  });
}
