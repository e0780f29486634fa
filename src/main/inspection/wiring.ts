import type { OutputKind } from '../../shared/figures.ts';
import { type Phrase, phrase, phraseOf } from '../../shared/phrase.ts';
import { numbered, parseReference, type Reference } from '../../shared/references.ts';
import { figureOf, numberOf } from './measure.ts';
import { sharedParamsOf } from './params.ts';
import type { Step } from './program.ts';
import type { Ruler } from './ruler.ts';
import { agree, nameAt, placesOn, repeatOf, type Site, WHOLE_IMAGE } from './sites.ts';
import { hasLostPart, partOf, type StepRun } from './step-run.ts';
import type { InputValue } from './tool-worker.ts';
import { type WantedInput, wantedInputsOf } from './wanted-inputs.ts';

/** Why a tool cannot be run. */
export interface Lack {
  lack: Phrase;
}

export const isLack = (value: object): value is Lack => 'lack' in value;

/** The runs of a tool on one image multiply: parts, parts within them, places. */
const MOST_SITES = 5000;

/** Its find has no number of its own, and is the first whichever part it is on. */
const hasLocatedOnlyOne = ({ step, site }: StepRun): boolean =>
  step.tool.locates === true && site.choices.at(-1)?.owner !== step;

/** Knows what the tools so far have found in one image, and so where the next one runs and with what. */
export class Wiring {
  readonly #steps: Step[];
  readonly #ruler: Ruler;
  readonly #runs = new Map<string, StepRun[]>();
  /** The id of the last tool that has given a pose. */
  #leader: string | undefined;

  constructor(steps: Step[], ruler: Ruler) {
    this.#steps = steps;
    this.#ruler = ruler;
  }

  add(step: Step, runs: StepRun[]): void {
    this.#runs.set(step.id, runs);
    if (!repeatOf(step) && runs.some(({ output }) => output.pose)) this.#leader = step.id;
  }

  sitesOf(step: Step): Site[] | Lack {
    const parts = this.#partsFollowedBy(step);
    if (isLack(parts)) return parts;
    const sites: Site[] = [];
    const wanted = wantedInputsOf(step);
    for (const part of parts) {
      for (const place of placesOn(part, step)) sites.push(...this.#spread(place, wanted));
      if (sites.length > MOST_SITES) {
        const values = { most: MOST_SITES };
        return { lack: phrase('input.too-many', 'It would run more than {most} times', values) };
      }
    }
    return sites;
  }

  inputsAt(step: Step, site: Site): { inputs: Record<string, InputValue[]> } | Lack {
    const inputs: Record<string, InputValue[]> = {};
    for (const wanted of wantedInputsOf(step)) {
      const values = this.#valuesOf(wanted, site);
      if (isLack(values)) return values;
      inputs[wanted.reference] = values;
    }
    return { inputs };
  }

  /** Parts are numbered as they are found, so a missing one gives its number to the next. */
  warningsFor(step: Step): Phrase[] {
    const locates = wantedInputsOf(step).flatMap(({ reference }) => {
      const { toolId = '', place } = parseReference(reference) ?? {};
      const [source] = this.#runs.get(toolId) ?? [];
      if (place === undefined || !source || hasLocatedOnlyOne(source)) return [];
      const owner = source.site.choices.at(-1)?.owner;
      return owner?.tool.locates ? owner.entry : [];
    });
    const uncounted = locates.find(({ limits }) => limits.count?.min === null);
    if (!uncounted) return [];
    return [
      phrase(
        'input.numbers-shift',
        'It takes a part by its number, and the numbers shift if a part is missing. Give the count of {source} a lower limit.',
        { source: uncounted.name },
      ),
    ];
  }

  #partsFollowedBy({ tool, entry }: Step): Site[] | Lack {
    const { follows } = sharedParamsOf(tool, entry);
    const leader = follows === true ? this.#leader : follows;
    if (!leader) return [WHOLE_IMAGE];
    const runs = this.#runsOf(leader);
    if (isLack(runs)) return runs;
    const { step } = runs[0] as StepRun;
    if (leader !== this.#leader && !step.tool.locates) {
      const values = { source: step.entry.name };
      return {
        lack: phrase('input.no-leader', 'It follows {source}, which locates nothing', values),
      };
    }
    const parts = runs.filter((run) => !hasLostPart(run)).map(partOf);
    // It would find the same thing for every part, and so vouch for parts that lack it.
    const searchesWholeImage = tool.locates && entry.search === null;
    if (!searchesWholeImage) return parts;
    const nearest = parts.reduce((best, part) => (part.shift < best.shift ? part : best));
    return [{ ...nearest, choices: [] }];
  }

  /** A tool that takes one value from a tool with several places runs once for each of them. */
  #spread(site: Site, wanted: WantedInput[]): Site[] {
    for (const { reference, isSingle } of wanted) {
      const parsed = parseReference(reference);
      const sources = isSingle && parsed ? this.#sourcesOf(parsed, site) : [];
      if (isLack(sources) || sources.length < 2) continue;
      const others = site.choices.map(({ among }) => among);
      return sources.map((source) => {
        const further = source.site.choices.filter(({ among }) => !others.includes(among));
        return { ...site, choices: [...site.choices, ...further] };
      });
    }
    return [site];
  }

  #runsOf(toolId: string): StepRun[] | Lack {
    const runs = this.#runs.get(toolId);
    if (runs) return runs;
    const entry = this.#steps.find(({ id }) => id === toolId)?.entry;
    const values = { source: entry?.name ?? toolId };
    if (!entry)
      return {
        lack: phrase('input.gone', 'It needs a tool that has been removed ({source})', values),
      };
    return {
      lack: entry.enabled
        ? phrase('input.later', 'It needs {source}, which must come before it', values)
        : phrase('input.off', 'It needs {source}, which is not in use', values),
    };
  }

  /** The runs of the named tool that are on the same part as the site, and at the named or the same place. */
  #sourcesOf({ toolId, place }: Reference, site: Site): StepRun[] | Lack {
    const runs = this.#runsOf(toolId);
    if (isLack(runs)) return runs;
    const sources = runs.filter((run) => {
      const { choices } = run.site;
      if (place === undefined) return agree(choices, site.choices);
      if (hasLocatedOnlyOne(run)) return place === 1 && agree(choices, site.choices);
      return (choices.at(-1)?.number ?? 1) === place && agree(choices.slice(0, -1), site.choices);
    });
    if (sources.length > 0) return sources;
    const { name } = (runs[0] as StepRun).step.entry;
    const values = { source: place === undefined ? name : numbered(name, place) };
    return { lack: phrase('input.absent', 'It needs {source}, which is not there', values) };
  }

  #valuesOf({ reference, accepts, isSingle }: WantedInput, site: Site): InputValue[] | Lack {
    const parsed = parseReference(reference) ?? { toolId: reference, output: '' };
    const sources = this.#sourcesOf(parsed, site);
    if (isLack(sources)) return sources;
    if (isSingle && sources.length > 1) {
      const values = { source: (sources[0] as StepRun).step.entry.name, count: sources.length };
      return { lack: phrase('input.several', '{source} has {count} places. Choose one', values) };
    }
    const values: InputValue[] = [];
    for (const source of sources) {
      const output = outputOf(source, parsed.output, accepts, this.#ruler);
      if (isLack(output)) return output;
      values.push(output.value);
    }
    return values;
  }
}

function outputOf(
  run: StepRun,
  name: string,
  accepts: OutputKind[] | undefined,
  ruler: Ruler,
): { value: InputValue } | Lack {
  const { step, site, output } = run;
  const source = nameAt(step, site.choices);
  if (output.failure !== undefined) {
    const values = { source, failure: phraseOf(output.failure) };
    return { lack: phrase('input.failed', 'Its input {source} failed. {failure}', values) };
  }
  const { measurements, outputs = {} } = step.tool;
  const measurement = Object.hasOwn(measurements, name) ? measurements[name] : undefined;
  const declared = Object.hasOwn(outputs, name) ? outputs[name] : undefined;
  // A tool that declares no outputs still has its text.
  const kind = measurement ? 'number' : (declared?.kind ?? 'text');
  const values = { source, output: phraseOf((measurement ?? declared)?.title ?? name) };
  const value = valueOfKind(run, name, kind, ruler);
  if (value === undefined)
    return { lack: phrase('input.no-value', '{source} gave no “{output}”', values) };
  if (accepts && !accepts.includes(kind))
    return { lack: phrase('input.wrong-kind', 'It cannot use “{output}” of {source}', values) };
  return { value };
}

function valueOfKind(
  run: StepRun,
  name: string,
  kind: OutputKind,
  ruler: Ruler,
): InputValue | undefined {
  if (kind === 'number') return numberOf(run, name, ruler) ?? undefined;
  if (kind !== 'text') return figureOf(run, name, ruler);
  const texts = { ...run.output.reads?.[0], text: run.output.text };
  return new Map(Object.entries(texts)).get(name);
}
