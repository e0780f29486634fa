import type { FeatureNode, FeatureValue } from './contract/cameras.ts';

/** Features and their values, in the order in which a recipe lists them. */
export type Settings = readonly (readonly [name: string, value: FeatureValue])[];

/** Older names of features whose unit is the same. `GainRaw` is not one: it is not in dB. */
export const MODERN_NAMES: Readonly<Record<string, string>> = {
  ExposureTimeAbs: 'ExposureTime',
  AcquisitionFrameRateAbs: 'AcquisitionFrameRate',
  AcquisitionFrameRateEnabled: 'AcquisitionFrameRateEnable',
  ResultingFrameRateAbs: 'ResultingFrameRate',
  AcquisitionResultingFrameRate: 'ResultingFrameRate',
  TriggerDelayAbs: 'TriggerDelay',
  BalanceRatioAbs: 'BalanceRatio',
};

/** `LUTValue[Red][17]` is the feature `LUTValue` at these values of its selectors. */
export function splitName(name: string): { base: string; selected: string[] } {
  const [base = '', ...selected] = name.replaceAll(']', '').split('[');
  return { base, selected };
}

/** A camera's features by name, and the names that they have behind selectors, such as `Gain[Red]`. */
export interface FeatureIndex {
  readonly nodes: readonly FeatureNode[];
  /** Takes selector values after the name, and an older name for a newer one. */
  find(name: string): FeatureNode | undefined;
  /** The selector values that a name spells out. */
  chosenIn(name: string): Map<string, string>;
  /** The value of each of a feature's selectors, outermost first: the chosen one, or else the usual. */
  selection(node: FeatureNode, chosen?: ReadonlyMap<string, string>): [string, string][];
  /** The feature at every value of its selectors that have a list of values. */
  namesOf(node: FeatureNode): string[];
}

export function indexFeatures(nodes: readonly FeatureNode[]): FeatureIndex {
  return new FeatureTree(nodes);
}

export class FeatureTree implements FeatureIndex {
  readonly nodes: readonly FeatureNode[];
  readonly #byName: Map<string, FeatureNode>;

  constructor(nodes: readonly FeatureNode[]) {
    this.nodes = nodes;
    this.#byName = new Map(nodes.map((node) => [node.name, node]));
  }

  find(name: string): FeatureNode | undefined {
    const { base } = splitName(name);
    const modern = Object.hasOwn(MODERN_NAMES, base) ? MODERN_NAMES[base] : undefined;
    return this.#byName.get(base) ?? this.#byName.get(modern ?? '');
  }

  selection(
    node: FeatureNode,
    chosen: ReadonlyMap<string, string> = new Map(),
  ): [string, string][] {
    return node.selectedBy.map((name) => [name, chosen.get(name) ?? this.#usual(name)]);
  }

  /** The one name of a feature at these selector values. At the usual ones it is the bare name. */
  nameOf(node: FeatureNode, chosen?: ReadonlyMap<string, string>): string {
    const selection = this.selection(node, chosen);
    if (selection.every(([name, value]) => value === this.#usual(name))) return node.name;
    return node.name + selection.map(([, value]) => `[${value}]`).join('');
  }

  chosenIn(name: string): Map<string, string> {
    const selectors = this.find(name)?.selectedBy ?? [];
    return new Map(splitName(name).selected.map((value, at) => [selectors[at] ?? '', value]));
  }

  namesOf(node: FeatureNode): string[] {
    let choices = [new Map<string, string>()];
    for (const name of node.selectedBy) {
      const values = this.find(name)?.selector?.choices ?? [this.#usual(name)];
      choices = choices.flatMap((some) => values.map((value) => new Map(some).set(name, value)));
    }
    return choices.map((chosen) => this.nameOf(node, chosen));
  }

  /** Of all but the selectors. */
  allNames(): string[] {
    return this.nodes.flatMap((node) => (node.selector ? [] : this.namesOf(node)));
  }

  /**
   * For each feature that the settings set, the place of the one that counts. A selector among
   * them holds for those after it, as it would if they were written in turn.
   */
  fold(settings: readonly (readonly [string, unknown])[]): Map<string, number> {
    const places = new Map<string, number>();
    const chosen = new Map<string, string>();
    for (const [place, [name, value]] of settings.entries()) {
      const node = this.find(name);
      if (node?.selector) chosen.set(node.name, String(asTypeOf(node, value as FeatureValue)));
      else if (!node || splitName(name).selected.length > node.selectedBy.length) {
        places.set(name, place);
      } else places.set(this.nameOf(node, new Map([...chosen, ...this.chosenIn(name)])), place);
    }
    return places;
  }

  #usual(selector: string): string {
    return this.#byName.get(selector)?.selector?.usual ?? '';
  }
}

/** The camera's own type counts, not JSON's. What cannot be converted stays, to be reported. */
export function asTypeOf({ type, entries = {} }: FeatureNode, value: FeatureValue): FeatureValue {
  const text = String(value).trim();
  if (type === 'string') return String(value);
  if (type === 'boolean') return /^(true|1|false|0)$/i.test(text) ? /^[t1]/i.test(text) : value;
  if (type !== 'enumeration')
    return text !== '' && Number.isFinite(Number(value)) ? Number(value) : value;
  if (typeof value === 'boolean') return value ? 'On' : 'Off';
  return Object.keys(entries).find((entry) => entries[entry] === value) ?? text;
}
