import type { ServedStation } from '../../e2e/station.ts';
import type { Plc } from '../../src/main/cli/plc.ts';
import { reasonOf } from '../../src/shared/errors.ts';

const PARTS_A_RECIPE = 40;

/** The PLC's side: triggers parts, changes recipe now and then, and checks every result. */
export class Parts {
  triggers = 0;
  switches = 0;
  /** The station said at once that it was not ready, as it must while a camera is down. */
  missed = 0;
  readonly faults: string[] = [];
  readonly #partOfResult = new Map<number, number>();
  readonly #plc: Plc;

  constructor(plc: Plc) {
    this.#plc = plc;
  }

  async next(): Promise<void> {
    const partId = ++this.triggers;
    try {
      if (partId % PARTS_A_RECIPE === 0) await this.#plc.changeRecipe(1 + (++this.switches % 2));
      const result = await this.#plc.inspect(partId);
      if (result.partId !== partId) throw new Error(`It got the result of ${result.partId}.`);
      this.#partOfResult.set(result.resultId, partId);
    } catch (error) {
      if (reasonOf(error).includes('(notRunning)')) this.missed++;
      else this.faults.push(`Part ${partId}: ${reasonOf(error)}`);
      await this.#plc.write({ trigger: false, clearError: true });
      await this.#plc.write({ clearError: false });
    }
  }

  /** How many of the results that the PLC got are in the store, each with its part. */
  async countStored(station: ServedStation): Promise<number> {
    let stored = 0;
    for (const [id, partId] of this.#partOfResult) {
      const result = await station.api('GET', `/results/${id}`).catch(() => undefined);
      stored += Number(result?.partId === partId);
    }
    return stored;
  }
}
