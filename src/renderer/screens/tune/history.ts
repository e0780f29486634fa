import type { ParamChange } from '../../../shared/contract/recipes.ts';
import { isObject, type Json, sameJson, valueAt } from '../../../shared/json.ts';

/** The smallest changes that turn one value into another, so that the rest keeps its spelling. */
export function changesBetween(
  from: unknown,
  to: unknown,
  path: ParamChange['path'] = [],
): ParamChange[] {
  if (sameJson(from, to)) return [];
  const below = (keys: (string | number)[]): ParamChange[] =>
    keys.flatMap((key) => changesBetween(valueAt(from, [key]), valueAt(to, [key]), [...path, key]));
  if (isObject(from) && isObject(to)) return below(Object.keys({ ...from, ...to }));
  if (Array.isArray(from) && Array.isArray(to)) {
    // What is left over goes from the end, so that the places of the others hold.
    return below([...to.keys(), ...[...from.keys()].slice(to.length).reverse()]);
  }
  return [to === undefined ? { path } : { path, value: to as Json }];
}

/** Changes of one field that follow each other this fast are one step, as a slider's drag is. */
const ONE_STEP_MS = 1000;
const MOST_STEPS = 200;

/** The states that a device's params have been in. */
export class History {
  #states: unknown[];
  #at = 0;
  #last = { fields: '', time: -Infinity };

  constructor(params: unknown) {
    this.#states = [params];
  }

  /** Call with the params whenever they have changed, for whatever reason. */
  note(params: unknown, time: number): void {
    const fields = changesBetween(this.#states[this.#at], params)
      .map(({ path }) => path)
      .join(' ');
    if (sameJson(this.#states[this.#at], params)) return;
    const continues = fields === this.#last.fields && time - this.#last.time < ONE_STEP_MS;
    this.#states = [...this.#states.slice(0, this.#at + (continues ? 0 : 1)), params].slice(
      -MOST_STEPS,
    );
    this.#at = this.#states.length - 1;
    this.#last = { fields, time };
  }

  canStep(by: 1 | -1): boolean {
    return this.#at + by in this.#states;
  }

  /** Returns the changes that make the step. */
  step(by: 1 | -1): ParamChange[] {
    if (!this.canStep(by)) return [];
    this.#last.time = -Infinity;
    this.#at += by;
    return changesBetween(this.#states[this.#at - by], this.#states[this.#at]);
  }
}
