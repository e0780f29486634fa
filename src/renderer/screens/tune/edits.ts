import { createStore } from 'zustand';
import type { ParamChange } from '../../../shared/contract/recipes.ts';
import { StationError } from '../../../shared/errors.ts';
import type { Json } from '../../../shared/json.ts';

export interface Edit {
  deviceId: string;
  /** The field's key. */
  key: string;
  /** What the field shows until the station has answered. */
  value: Json | undefined;
  /** A function is asked when the edit's turn has come, for changes that depend on earlier ones. */
  changes: ParamChange[] | (() => ParamChange[]);
  /** Called once the station has taken it. */
  onTaken?: (() => void) | undefined;
  refusal?: StationError;
}

/** An edit whose changes are known at once. */
export type FieldEdit = Edit & { changes: ParamChange[] };

interface Station {
  write(edit: Edit): Promise<unknown>;
  /** Resolves once the screen shows what the station holds for the device. */
  catchUp(deviceId: string): Promise<unknown>;
}

const isSameField = (a: Pick<Edit, 'deviceId' | 'key'>, b: Edit): boolean =>
  a.deviceId === b.deviceId && a.key === b.key;

/** Sends edits one at a time. An edit that is still waiting gives way to a newer one of its field. */
export class Edits {
  /** The edits that the station's answers do not show: those under way and those refused. */
  readonly open = createStore<Edit[]>(() => []);
  readonly #station: Station;
  #waiting: Edit[] = [];
  #sending: Promise<boolean> | null = null;

  constructor(station: Station) {
    this.#station = station;
  }

  submit(edit: Edit): void {
    this.forget(edit);
    this.#waiting.push(edit);
    this.#update((open) => [...open, edit]);
    this.#sending ??= this.#sendAll();
  }

  forget(field: Pick<Edit, 'deviceId' | 'key'>): void {
    this.#waiting = this.#waiting.filter((edit) => !isSameField(field, edit));
    this.#update((open) => open.filter((edit) => !isSameField(field, edit)));
  }

  forgetAll(): void {
    this.#waiting = [];
    this.#update(() => []);
  }

  /** Resolves when nothing is under way: with false if an edit that was has been refused. */
  async settled(): Promise<boolean> {
    return this.#sending ?? true;
  }

  async #sendAll(): Promise<boolean> {
    let allTaken = true;
    for (let edit = this.#waiting.shift(); edit; edit = this.#waiting.shift()) {
      if (!(await this.#send(edit))) allTaken = false;
    }
    this.#sending = null;
    return allTaken;
  }

  async #send(edit: Edit): Promise<boolean> {
    try {
      await this.#station.write(edit);
    } catch (error) {
      const refused = { ...edit, refusal: StationError.from(error) };
      this.#update((open) => open.map((other) => (other === edit ? refused : other)));
      return false;
    }
    edit.onTaken?.();
    // Let go any earlier, and the field would jump back to its old value for a moment.
    const [next] = this.#waiting;
    if (!next || !isSameField(edit, next)) await this.#station.catchUp(edit.deviceId);
    this.#update((open) => open.filter((other) => other !== edit));
    return true;
  }

  #update(change: (open: Edit[]) => Edit[]): void {
    this.open.setState(change, true);
  }
}
