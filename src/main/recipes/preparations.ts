import { Emitter, type Unsubscribe } from '../../shared/emitter.ts';

/**
 * The recipes that engineers have open in Tune while they do not run. A switch to one of them holds
 * its changes back, so that the engineer's next edit does not reach the line unawares.
 */
export class Preparations {
  readonly changed = new Emitter();
  /** One entry for each panel. */
  readonly #open = new Set<{ recipeId: string }>();

  /** It lasts until the function returned is called. */
  begin(recipeId: string): Unsubscribe {
    const entry = { recipeId };
    this.#open.add(entry);
    this.changed.emit();
    return () => {
      if (this.#open.delete(entry)) this.changed.emit();
    };
  }

  panelsOn(recipeId: string): number {
    return [...this.#open].filter((entry) => entry.recipeId === recipeId).length;
  }
}
