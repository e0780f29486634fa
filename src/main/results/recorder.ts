import type { PartResult } from '../../shared/contract/results.ts';
import { token } from '../core/services/token.ts';
import type { Frame } from '../imaging/frame.ts';
import type { ResultRecorder } from '../inspection/contract.ts';

/** What one inspection made of a part. */
export interface Finding {
  result: PartResult;
  /** The image to store with it, if one is to be stored. The recorder retains it. */
  frame: Frame | null;
}

export interface Receipt {
  /** One for each finding, in their order. */
  ids: number[];
  /** The name of the part's batch, if that has one. */
  batch: string | null;
}

/** A part that is under way. It belongs to the batch and the recipe in which it began. */
export interface OpenRecord {
  /**
   * Stores and counts the part. The findings are in the recipe's order, and there is at least one.
   * The line calls it in trigger order without waiting for the part before, and ids rise in that order.
   *
   * Resolves once the part would outlast a kill of the process, or it is clear that the disk will
   * not take it now. It never rejects, and no id is ever given twice.
   */
  finish(findings: Finding[]): Promise<Receipt>;
}

export interface PartRecorder {
  /** Called at the part's trigger. */
  begin(recipeId: string): OpenRecord;
  /** What it contributes as `ResultRecorder`: that stores one result as a part of its own. */
  readonly recordResult?: ResultRecorder;
}

/** The results extension provides it. A station without that stores nothing, and its result ids are 0. */
export const PartRecorder = token<PartRecorder>('PartRecorder');
