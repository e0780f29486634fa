import type { KnownScore, ShownExample } from '../../../shared/contract/examples.ts';
import type { JsonObject } from '../../../shared/json.ts';
import { type Resolved, token } from '../../core/services/token.ts';
import { liveDevices } from '../../recipes/model.ts';
import { storedFrame } from '../stored.ts';
import { thumbnailOf, type trialNeeds } from '../trial.ts';
import { fingerprintIn } from './keys.ts';
import { verdictsOn } from './places.ts';
import { type Pupil, pupilOf } from './pupil.ts';

type Parts = Resolved<typeof trialNeeds>;
type Target = { deviceId: string; toolId: string };
type Scored = Pick<KnownScore, 'score' | 'isTaught'>;

/** What has been worked out for one state of a tool. */
interface Survey {
  pupil: Pupil;
  examples: ShownExample[];
  /** By the keys of the known images. */
  scores: Map<string, Scored>;
}

const MOST_SURVEYS = 2;

/** A tool's examples and its scores of the known images. They are kept, so that its slider moves freely. */
export class ExampleSurveys {
  readonly #parts: Parts;
  /** By what they rest on. The newest is last. */
  #surveys = new Map<string, Promise<Survey>>();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  async examples(target: Target): Promise<ShownExample[]> {
    return (await this.#surveyOf(target)).examples;
  }

  /** None while the tool is untaught. */
  async scores(target: Target, signal: AbortSignal): Promise<KnownScore[]> {
    const survey = await this.#surveyOf(target);
    if (!survey.pupil.step.taught) return [];
    const all: KnownScore[] = [];
    for (const { key, name, label } of this.#parts.known.filesOf(target.deviceId)) {
      signal.throwIfAborted();
      const scored = survey.scores.get(key) ?? (await this.#score(survey, key));
      // A tool that had no time on a busy station is asked again.
      if (scored.score !== null) survey.scores.set(key, scored);
      all.push({ name, label, ...scored });
    }
    return all;
  }

  async #surveyOf(target: Target): Promise<Survey> {
    const basis = await this.#basisOf(target);
    const kept = this.#surveys.get(basis);
    if (kept) return kept;
    const survey = this.#survey(target);
    this.#surveys = new Map([...this.#surveys, [basis, survey] as const].slice(-MOST_SURVEYS));
    survey.catch(() => this.#surveys.delete(basis));
    return survey;
  }

  /** All of the recipe's draft but the tool's `limit`, which changes no score. */
  async #basisOf({ deviceId, toolId }: Target): Promise<string> {
    const { catalog, recipes } = this.#parts;
    const params = (await recipes.resolved(deviceId, 'draft'))?.params as
      | { tools?: Record<string, JsonObject> }
      | undefined;
    const tools = { ...params?.tools, [toolId]: { ...params?.tools?.[toolId], limit: null } };
    const devices = liveDevices(catalog.recipeOf(deviceId)).map((device) =>
      device.id === deviceId ? [device.files, { ...params, tools }] : device,
    );
    return JSON.stringify([deviceId, toolId, devices]);
  }

  async #survey(target: Target): Promise<Survey> {
    const pupil = await pupilOf(this.#parts, target);
    const examples: ShownExample[] = [];
    for (const example of await this.#parts.runners.bench.examples(pupil.step)) {
      const { key, name, score, isOdd, picture } = example;
      const thumbnail = await thumbnailOf(this.#parts, picture);
      examples.push({ key, name, score: Number.isFinite(score) ? score : null, isOdd, thumbnail });
    }
    return { pupil, examples, scores: new Map() };
  }

  async #score({ pupil, examples }: Survey, key: string): Promise<Scored> {
    const { bench } = this.#parts.runners;
    const reading = storedFrame(this.#parts, `known:${key}`, key, pupil.program.bitDepth);
    const frame = await reading.catch(() => null);
    if (!frame) return { score: null, isTaught: false };
    try {
      const fingerprint = await bench.fingerprint(pupil.step, frame.image);
      const verdicts = await verdictsOn(bench, pupil, frame.image);
      const scores = verdicts.flatMap(({ score }) => score ?? []);
      return {
        score: scores.length > 0 ? Math.max(...scores) : null,
        isTaught: examples.some((example) => fingerprintIn(example.key) === fingerprint),
      };
    } finally {
      frame.release();
    }
  }
}

export const Surveys = token<ExampleSurveys>('ExampleSurveys');
