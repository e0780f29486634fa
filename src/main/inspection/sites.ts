import type { Area, Pose } from '../../shared/areas.ts';
import { combined, middleOfArea, moved, UNMOVED } from '../../shared/poses.ts';
import { numbered } from '../../shared/references.ts';
import { placesOf, type Repeat } from '../../shared/repeats.ts';
import { sharedParamsOf } from './params.ts';
import type { Step } from './program.ts';

/** One of several: a part that a tool has located, or a place at which a tool is repeated. */
export interface Choice {
  /** Among what it is chosen. Tools that are repeated alike have the same, so that their places pair up. */
  among: string;
  /** The tool after which it is named, as in "Pocket 7". */
  owner: Step;
  /** From 1. */
  number: number;
}

/** Where a tool runs once. */
export interface Site {
  pose: Pose;
  /** The outermost first: pack 2, then pocket 7. Empty where there is only one site. */
  choices: Choice[];
  /** How many pixels its part lies from where it was taught. */
  shift: number;
}

export const WHOLE_IMAGE: Site = { pose: UNMOVED, choices: [], shift: 0 };

export const repeatOf = ({ tool, entry }: Step): Repeat | null =>
  sharedParamsOf(tool, entry).repeat;

/** The places of a tool on one part. */
export function placesOn(part: Site, step: Step): Site[] {
  const repeat = repeatOf(step);
  if (!repeat) return [part];
  const among =
    repeat.pattern === 'ring' ? `ring ${repeat.count}` : `grid ${repeat.columns} ${repeat.rows}`;
  return placesOf(repeat).map((place, at) => ({
    ...part,
    pose: combined(place, part.pose),
    choices: [...part.choices, { among, owner: step, number: at + 1 }],
  }));
}

/** How far a pose moves the middle of a tool's region. */
export function shiftOf({ entry }: Step, pose: Pose): number {
  const region = entry.region as Area | null | undefined;
  const middle = region ? middleOfArea(region) : { x: 0, y: 0 };
  const now = moved(middle, pose);
  return Math.hypot(now.x - middle.x, now.y - middle.y);
}

/** Whether they are of the same part and place, as far as both say. */
export function agree(some: Choice[], others: Choice[]): boolean {
  return some.every(({ among, number }) =>
    others.every((other) => other.among !== among || other.number === number),
  );
}

/** "Pack 2, Pocket 7" for a repeated tool, and "Pack 2, Label" for one that is not. */
export function nameAt(step: Step, choices: Choice[]): string {
  const names = choices.map(({ owner, number }) => numbered(owner.entry.name, number));
  return (choices.at(-1)?.owner === step ? names : [...names, step.entry.name]).join(', ');
}
