import type { Outcome } from '../../shared/contract/inspection.ts';
import type { Overlay } from '../../shared/frames.ts';

/** What is drawn on an image that these inspections share. A reject is shown without the passes. */
export function overlayOf(outcomes: Outcome[]): Overlay {
  const rejects = outcomes.filter(({ pass }) => !pass);
  const [first] = rejects;
  return {
    pass: !first,
    reason: first?.reason ?? null,
    reasonPhrase: first?.reasonPhrase,
    shapes: (first ? rejects : outcomes).flatMap(({ shapes }) => shapes),
  };
}
