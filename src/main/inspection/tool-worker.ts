import type { Pose, Shape } from '../../shared/areas.ts';
import type { Phrase } from '../../shared/phrase.ts';
import { serveJobs } from '../core/workers/serve.ts';
import type { Image } from '../imaging/image.ts';

export interface ToolInput<Params> {
  image: Image;
  /** Another for each image, for a tool that keeps what it has worked out. */
  imageKey: string;
  params: Params;
  /** Where the part lies, by the last `locate` before this tool. */
  pose: Pose;
  /** What `teach` last returned. The key is another for other bytes. */
  taught: { key: string; bytes: Uint8Array } | null;
}

export interface ToolOutput {
  /** Lengths and areas are in pixels. One that is left out fails any limit that it has. */
  measurements: Record<string, number>;
  /** In the image as it is, not as it was taught. */
  shapes?: Shape[];
  text?: string;
  /** Each thing that was read, as texts by name, such as `text` and `lot`. The first is that of `text`. */
  reads?: Record<string, string>[];
  /** Why the part fails, whatever the limits. */
  failure?: string | Phrase;
  /** For the tools after this one. */
  pose?: Pose;
}

/** Pure: the same input gives the same output. */
export interface ToolFunctions<Params = never> {
  run(input: ToolInput<Params>): ToolOutput | Promise<ToolOutput>;
  /** `taught` is null unless this image is to be added to those taught before. */
  teach?(input: ToolInput<Params>): Uint8Array;
}

export type ToolJobs = {
  [Job in keyof ToolFunctions]-?: (
    input: ToolInput<unknown> & { type: string },
  ) => ReturnType<NonNullable<ToolFunctions[Job]>>;
};

/** Call this once in the worker file that tools name as their `entry`, with the tools by type. */
export function serveTools(tools: Record<string, ToolFunctions>): void {
  const job = (name: keyof ToolFunctions) => (input: ToolInput<never> & { type: string }) => {
    const work = tools[input.type]?.[name];
    if (work) return work(input);
    throw new Error(`The tool ${input.type} has no function "${name}" in its worker.`);
  };
  serveJobs({ run: job('run'), teach: job('teach') });
}
