import { hash } from 'node:crypto';
import type { Phrase } from '../../shared/phrase.ts';
import type { Plane } from '../../shared/plane.ts';
import type { Image } from '../imaging/image.ts';
import type { InspectionTool } from './contract.ts';
import { type Params, type ToolEntry, taughtFileOf } from './params.ts';
import type { ToolInput } from './tool-worker.ts';

export interface Step {
  id: string;
  entry: ToolEntry;
  tool: InspectionTool;
  taught: ToolInput<unknown>['taught'];
}

/** An inspection's params with all that its tools have been taught. It never changes. */
export interface Program {
  steps: Step[];
  /** By the two-point scale. A calibration outranks it. */
  mmPerPixel: number | null;
  /** There if the camera is calibrated. A `misfit` says why that does not hold for this image. */
  calibrationFor?(image: Image): { plane: Plane } | { misfit: Phrase };
  timeoutMs: number;
}

export function taughtFrom(content: Uint8Array): NonNullable<Step['taught']> {
  const bytes = new Uint8Array(new SharedArrayBuffer(content.length));
  bytes.set(content);
  return { key: hash('sha1', content), bytes };
}

/** `read` gives a file of the inspection, or undefined if it has none of that name. */
export async function loadProgram(
  kinds: readonly InspectionTool[],
  { tools, scale, timeout_ms }: Pick<Params, 'tools' | 'scale' | 'timeout_ms'>,
  read: (path: string) => Promise<Uint8Array | undefined>,
): Promise<Program> {
  const steps: Step[] = [];
  const inOrder = Object.entries(tools).sort(([, a], [, b]) => a.position - b.position);
  for (const [id, entry] of inOrder) {
    const tool = kinds.findLast(({ type }) => type === entry.type) as InspectionTool;
    const content = tool.teaches && (await read(taughtFileOf(id)));
    steps.push({ id, entry, tool, taught: content ? taughtFrom(content) : null });
  }
  const mmPerPixel =
    scale && scale.mm / Math.hypot(scale.to.x - scale.from.x, scale.to.y - scale.from.y);
  return { steps, mmPerPixel, timeoutMs: timeout_ms };
}
