import type { FeatureNode } from '../../../../sdk.ts';
import { type FeatureIndex, indexFeatures, MODERN_NAMES } from '../../../../sdk-worker.ts';
import { type Aravis, attempt, type Pointer } from './aravis.ts';
import { RATE_SWITCHES, RESULTING_RATE_NAMES } from './quirks.ts';

/** Shown first and always read. Some cameras have one that their categories leave out. */
export const USUAL_FEATURES = [
  'PixelFormat',
  'Width',
  'Height',
  'OffsetX',
  'OffsetY',
  'BinningHorizontal',
  'BinningVertical',
  'DecimationHorizontal',
  'DecimationVertical',
  'ExposureAuto',
  'ExposureTime',
  'GainAuto',
  'Gain',
  'GainRaw',
  ...RATE_SWITCHES.map(([name]) => name),
  'AcquisitionFrameRate',
  'ResultingFrameRate',
  'TriggerMode',
  'TriggerSource',
  'TriggerActivation',
];

const TYPES = ['command', 'enumeration', 'boolean', 'float', 'integer', 'string'] as const;
/** By `ArvGcVisibility`, in which 0 is invisible. */
const VISIBILITIES = [undefined, 'Guru', 'Expert', 'Beginner'] as const;
/** Some descriptions say of ordinary features too that they select others. */
const SELECTOR = /(Selector|Index)$/;
const USUAL_SELECTIONS = ['FrameStart', 'All', 'AnalogAll', 'Common'];
/** The naming convention puts these behind `TriggerSelector`, whether or not a camera says so. */
const TRIGGER = /^Trigger(Mode|Source|Activation|Software|Delay|Overlap)$/;

/** What a camera's GenICam description says of its features. */
export class Description {
  readonly tree: FeatureIndex;
  readonly #arv: Aravis;
  readonly #genicam: Pointer;
  readonly #listed = new Map<string, { node: FeatureNode; pointer: Pointer }>();
  /** The feature whose value each node holds, by that node. */
  readonly #owners = new Map<Pointer, FeatureNode>();

  constructor(arv: Aravis, device: Pointer) {
    this.#arv = arv;
    this.#genicam = arv.device.genicam(device);
    const root = this.#pointerTo('Root');
    if (root) this.#addCategory(root, [], new Set());
    for (const name of [...USUAL_FEATURES, 'TriggerSelector', 'TriggerSoftware']) {
      const pointer = this.#pointerTo(name);
      if (pointer) this.#add(pointer, ['Other'], 'Beginner');
    }
    this.#linkSelectors();
    this.#linkRateSwitches();
    this.tree = indexFeatures([...this.#listed.values()].map(({ node }) => node));
  }

  /** Also finds what the tree hides, since a recipe may name it. */
  find(name: string): { node: FeatureNode; pointer: Pointer } | undefined {
    const listed = this.#listed.get(this.tree.find(name)?.name ?? '');
    if (listed) return listed;
    const pointer = this.#pointerTo(name);
    const node = pointer && this.#describe(pointer, [], 'Guru');
    return pointer && node ? { node, pointer } : undefined;
  }

  /** The entries of an enumeration that can be chosen now. */
  choicesOf(pointer: Pointer): string[] {
    const { node } = this.#arv;
    return this.#children(pointer, /^EnumEntry$/)
      .filter((entry) => attempt(() => node.isImplemented(entry) && node.isAvailable(entry)))
      .map((entry) => node.name(entry) ?? '');
  }

  /** What a feature's lock is computed from: other features, and perhaps the running stream. */
  causesOfLock(pointer: Pointer): { features: FeatureNode[]; stream: boolean } {
    const features = new Set<FeatureNode>();
    const reached = new Set(this.#links(pointer, /^pIsLocked$/));
    for (const next of reached) {
      const owner = this.#owners.get(next);
      if (owner) features.add(owner);
      else for (const link of this.#links(next, /^p(Value|Variable)$/)) reached.add(link);
    }
    const stream = reached.has(this.#pointerTo('TLParamsLocked') ?? 0n);
    return { features: [...features], stream };
  }

  #pointerTo(name: string): Pointer | undefined {
    const legacy = Object.keys(MODERN_NAMES).filter((old) => MODERN_NAMES[old] === name);
    const makers = name === 'ResultingFrameRate' ? RESULTING_RATE_NAMES : [];
    const { node, is } = this.#arv;
    return [name, ...legacy, ...makers]
      .map((candidate) => node.find(this.#genicam, candidate) ?? undefined)
      .find((found) => found && is.feature(found) && attempt(() => node.isImplemented(found)));
  }

  #children(pointer: Pointer, tag: RegExp): Pointer[] {
    const { node } = this.#arv;
    const children: Pointer[] = [];
    for (let child = node.firstChild(pointer); child; child = node.nextSibling(child)) {
      if (tag.test(node.tag(child))) children.push(child);
    }
    return children;
  }

  #links(pointer: Pointer, tag: RegExp): Pointer[] {
    const { node, is } = this.#arv;
    return this.#children(pointer, tag).flatMap(
      (child) => (is.property(child) && node.linked(child)) || [],
    );
  }

  #addCategory(category: Pointer, path: string[], seen: Set<Pointer>): void {
    const { node, is } = this.#arv;
    for (const member of this.#links(category, /^pFeature$/)) {
      const visibility = VISIBILITIES[node.visibility(member)];
      if (seen.has(member) || !visibility || !attempt(() => node.isImplemented(member))) continue;
      seen.add(member);
      if (is.category(member)) this.#addCategory(member, [...path, this.#titleOf(member)], seen);
      else this.#add(member, path, visibility);
    }
  }

  #add(pointer: Pointer, category: string[], visibility: FeatureNode['visibility']): void {
    const node = this.#describe(pointer, category, visibility);
    if (!node || this.#listed.has(node.name) || node.name === 'TLParamsLocked') return;
    this.#listed.set(node.name, { node, pointer });
    const holders = new Set([pointer]);
    for (const holder of holders) {
      if (!this.#owners.has(holder) || holder === pointer) this.#owners.set(holder, node);
      for (const link of this.#links(holder, /^pValue$/)) holders.add(link);
    }
  }

  #describe(
    pointer: Pointer,
    category: string[],
    visibility: FeatureNode['visibility'],
  ): FeatureNode | undefined {
    const { node, is, enumeration } = this.#arv;
    const type = TYPES.find((candidate) => is[candidate](pointer));
    if (!type) return undefined;
    const own = node.name(pointer) ?? '';
    const modern = MODERN_NAMES[own];
    const name = modern && this.#pointerTo(modern) === pointer ? modern : own;
    const description = (node.description(pointer) ?? node.tooltip(pointer) ?? '').trim();
    const title = this.#titleOf(pointer, name);
    const ownName = name === own ? undefined : own;
    const described = {
      name,
      ownName,
      title,
      description,
      type,
      visibility,
      category,
      selectedBy: [],
    };
    if (type !== 'enumeration') return described;
    const entries = this.#children(pointer, /^EnumEntry$/).map((entry) => [
      node.name(entry),
      Number(attempt(() => enumeration.entryValue(entry)) ?? -1),
    ]);
    return { ...described, entries: Object.fromEntries(entries) };
  }

  #titleOf(pointer: Pointer, name = this.#arv.node.name(pointer) ?? ''): string {
    const words = name.replaceAll(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, ' ');
    return this.#arv.node.title(pointer)?.trim() || words;
  }

  #linkSelectors(): void {
    const all = [...this.#listed.values()];
    for (const { node, pointer } of all) {
      if (!SELECTOR.test(node.name)) continue;
      const links = this.#links(pointer, /^pSelected$/);
      const selected = all.filter(
        (other) =>
          other.node !== node &&
          (links.includes(other.pointer) ||
            (node.name === 'TriggerSelector' && TRIGGER.test(other.node.name))),
      );
      node.selector = selected.length > 0 ? this.#selectorOf(node, pointer) : undefined;
      if (node.selector) for (const other of selected) other.node.selectedBy.push(node.name);
    }
    // An index into a table is itself behind the selector of the table.
    const outerFirst = ({ selectedBy }: FeatureNode, depth = 0): string[] =>
      selectedBy.flatMap((name) => {
        const selector = this.#listed.get(name)?.node;
        return selector && depth < 4 ? [...outerFirst(selector, depth + 1), name] : [name];
      });
    for (const { node } of all) node.selectedBy = [...new Set(outerFirst(node))];
  }

  #linkRateSwitches(): void {
    const rate = this.#listed.get('AcquisitionFrameRate')?.node;
    const offered = RATE_SWITCHES.filter(([name, value]) => {
      const { type, entries = {} } = this.#listed.get(name)?.node ?? {};
      return typeof value === 'boolean' ? type === 'boolean' : value in entries;
    });
    if (rate && offered.length > 0) rate.requires = Object.fromEntries(offered);
  }

  #selectorOf({ type }: FeatureNode, pointer: Pointer): FeatureNode['selector'] {
    const { integer } = this.#arv;
    if (type === 'integer') {
      return attempt(() => ({
        usual: String(integer.min(pointer)),
        max: Number(integer.max(pointer)),
      }));
    }
    const choices = type === 'enumeration' ? this.choicesOf(pointer) : [];
    const usual = USUAL_SELECTIONS.find((value) => choices.includes(value)) ?? choices[0];
    return usual === undefined ? undefined : { usual, choices };
  }
}
