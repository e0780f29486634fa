import type { Outcome } from '../../shared/contract/inspection.ts';
import type { Unsubscribe } from '../../shared/emitter.ts';
import { token } from '../core/services/token.ts';
import type { Frame } from '../imaging/frame.ts';
import type { Image } from '../imaging/image.ts';
import type { NumberedPart } from './contract.ts';
import type { Params } from './params.ts';
import type { PartFacts } from './tool-worker.ts';

/** An inspection as it stood when a part began. An edit does not reach a part that is under way. */
export interface Setup {
  params: Params;
  /** Undefined if the recipe lacks its camera. */
  cameraId: string | undefined;
  /** Never rejects. */
  judge(image: Image, part?: PartFacts): Promise<Outcome>;
}

/** A running inspection, as the line uses it. */
export interface Inspector {
  readonly deviceId: string;
  setup(): Setup;
  /** For an inspection of parts at rest. It must be shown every frame of its camera. */
  isNewPart(image: Image): boolean;
  /** Whether the scene was moving in the last image that `isNewPart` was shown. */
  isMoving(): boolean;
  /**
   * Hears its result for each part, in order, once that is stored. `ofCamera` has those of all the
   * part's inspections that use its camera. It never throws.
   */
  conclude(result: NumberedPart, frame: Frame | null, ofCamera: Outcome[]): void;
}

/** The line provides it. It brings the inspector parts until the function returned is called. */
export const JoinLine = token<(inspector: Inspector) => Unsubscribe>('JoinLine');
