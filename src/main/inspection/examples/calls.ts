import type { AuditChange } from '../../../shared/contract/audit.ts';
import type { TeachingReport } from '../../../shared/contract/examples.ts';
import { unsubscribeAll } from '../../../shared/emitter.ts';
import { phraseOfError, StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import type { StationBuilder } from '../../core/extension.ts';
import { type Job, Jobs } from '../../core/jobs.ts';
import type { Resolved } from '../../core/services/token.ts';
import { Catalog } from '../../recipes/catalog.ts';
import { Known } from '../known.ts';
import { trialNeeds } from '../trial.ts';
import { Lesson } from './lesson.ts';
import { rejectedSitesIn, verdictsOn } from './places.ts';
import { pupilOf, saveTaught, savingNeeds } from './pupil.ts';
import { expectFit, type Supply, storedOffer, supplyFor, supplyNeeds } from './supply.ts';
import { ExampleSurveys, Surveys } from './surveys.ts';

const needs = { ...supplyNeeds, ...savingNeeds };

const UNKNOWN_EXAMPLE = phrase(
  'examples.unknown',
  'That image is no longer among the taught ones.',
);
const TAUGHT_IMAGES = phrase('examples.taught-images', 'Taught images');

/** For the audit trail. */
const namesAs = (side: 'old' | 'new', names: string[]): AuditChange[] => [
  { field: 'examples', label: TAUGHT_IMAGES, [side]: names.join(', ') },
];

/** An image that cannot be taught is skipped, and named with the reason. */
async function teachAll(
  parts: Resolved<typeof needs>,
  deviceId: string,
  { lesson, supply, job }: { lesson: Lesson; supply: Supply; job: Job },
): Promise<TeachingReport> {
  const report: TeachingReport = { taught: [], skipped: [], left: supply.offers.length };
  job.expect(supply.count);
  for (const offer of supply.offers) {
    if (report.taught.length === supply.count) break;
    report.left--;
    let { name } = offer;
    try {
      const held = await offer.open(job.signal);
      name = held.name;
      await expectFit(parts, deviceId, held)
        .then(() => lesson.add(held))
        .finally(() => held.frame.release());
      report.taught.push(name);
    } catch (error) {
      report.skipped.push({ name, reason: phraseOfError(error) });
      const isReplaced = report.taught.length + report.left >= supply.count;
      if (isReplaced) job.expect(1);
    }
    job.signal.throwIfAborted();
    job.advance(1);
  }
  return report;
}

/** Calls on the tools that keep examples. Their recipe need not run. */
export function addExampleCalls(station: StationBuilder): void {
  station.service(Surveys, { needs: trialNeeds, create: (parts) => new ExampleSurveys(parts) });
  const surveyNeeds = { surveys: Surveys, catalog: Catalog, known: Known };
  station.implement('examples.list', {
    needs: surveyNeeds,
    handle: ({ surveys, input }) => surveys.examples(input),
    watch: ({ catalog }, changed) => catalog.changed.on(changed),
  });
  station.implement('examples.scores', {
    needs: surveyNeeds,
    handle: ({ surveys, input, signal }) => surveys.scores(input, signal),
    watch: ({ catalog, known }, changed) =>
      unsubscribeAll(catalog.changed.on(changed), known.changed.on(changed)),
  });

  station.implement('examples.teach', {
    needs: { ...needs, jobs: Jobs },
    async handle(parts) {
      const { input, audit } = parts;
      const { pupil, lesson, report } = await parts.jobs.run(parts, async (job) => {
        // This comes first, so that no part goes by while the tool is loaded.
        using supply = await supplyFor(parts, input.deviceId, input.from);
        const pupil = await pupilOf(parts, input);
        audit({ target: pupil.step.entry.name });
        const lesson = await Lesson.begin({ ...parts, signal: job.signal }, pupil);
        const report = await teachAll(parts, input.deviceId, { lesson, supply, job });
        return { pupil, lesson, report };
      });
      if (report.taught.length === 0 || !lesson.taught) return report;
      await saveTaught(parts, pupil, lesson.taught.bytes, input.step);
      audit({ changes: namesAs('new', report.taught) });
      return report;
    },
  });
  station.implement('examples.accept', {
    needs,
    async handle(parts) {
      const { input, audit, signal } = parts;
      const pupil = await pupilOf(parts, input);
      audit({ target: pupil.step.entry.name });
      const lesson = await Lesson.begin(parts, pupil);
      const held = await storedOffer(parts, input.deviceId, `result:${input.resultId}`).open(
        signal,
      );
      try {
        await expectFit(parts, input.deviceId, held);
        await lesson.add(held, rejectedSitesIn);
        await saveTaught(parts, pupil, lesson.taught?.bytes ?? null, input.step);
        audit({ changes: namesAs('new', [held.name]) });
        const taught = await pupilOf(parts, input);
        const verdicts = await verdictsOn(parts.runners.bench, taught, held.frame.image);
        return { passes: verdicts.length > 0 && verdicts.every(({ pass }) => pass) };
      } finally {
        held.frame.release();
      }
    },
  });
  station.implement('examples.forget', {
    needs,
    async handle(parts) {
      const { input, audit, runners } = parts;
      const pupil = await pupilOf(parts, input);
      const { step } = pupil;
      audit({ target: step.entry.name });
      const examples = await runners.bench.examples(step);
      const leaving = examples.filter(({ key }) => input.keys.includes(key));
      if (!step.taught || leaving.length < new Set(input.keys).size)
        throw new StationError('not_found', UNKNOWN_EXAMPLE);
      const isLast = leaving.length === examples.length;
      const bytes = isLast ? null : await runners.bench.forget(step, step.taught, input.keys);
      await saveTaught(parts, pupil, bytes, input.step);
      const names = leaving.map(({ name }) => name);
      audit({ changes: namesAs('old', names) });
    },
  });
}
