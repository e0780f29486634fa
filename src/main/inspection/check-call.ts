import { type ChangeFindings, isWrong } from '../../shared/contract/inspection.ts';
import { sameJson } from '../../shared/json.ts';
import type { Phrase } from '../../shared/phrase.ts';
import type { StationBuilder } from '../core/extension.ts';
import { Transfers } from '../core/files/transfers.ts';
import { type Job, Jobs } from '../core/jobs.ts';
import { all, type Resolved } from '../core/services/token.ts';
import { bundleIn, Imports } from '../recipes/exchange/calls.ts';
import { planImport } from '../recipes/exchange/import-plan.ts';
import { Contents } from '../recipes/file-contents.ts';
import { DeviceFollower } from '../recipes/followers.ts';
import type { KnownFile } from '../recipes/known-images.ts';
import { liveDevices, type RecipeDevice, runningDevices } from '../recipes/model.ts';
import {
  type Prospect,
  prospectsOf,
  prospectsOfImport,
  prospectsOfUndo,
} from '../recipes/prospects.ts';
import { calibrationFindings } from './calibration/findings.ts';
import { calibratedIn, calibrationHashIn } from './calibration/programs.ts';
import { cameraDoubts } from './camera-doubts.ts';
import { specIn, viewIn } from './camera-view.ts';
import { misfitsOf, OLD_KNOWN_IMAGES } from './misfits.ts';
import type { Params } from './params.ts';
import { isInspection, placingNeeds, placingOf } from './placing.ts';
import { loadProgram } from './program.ts';
import type { StoredProgram } from './stored.ts';
import { trialNeeds, tryImage } from './trial.ts';

const needs = {
  ...trialNeeds,
  ...placingNeeds,
  contents: Contents,
  followers: all(DeviceFollower),
  imports: Imports,
  jobs: Jobs,
  transfers: Transfers,
};
type Parts = Resolved<typeof needs>;

/** An inspection as a change would leave it. */
interface Candidate {
  prospect: Prospect;
  device: RecipeDevice;
  images: KnownFile[];
}

/** A replacement from elsewhere may have other ids for the same inspections, and even other names. */
function knownImagesFor(
  { known }: Parts,
  { recipe, to }: Prospect,
  device: RecipeDevice,
): KnownFile[] {
  const ours = liveDevices(recipe).filter(isInspection);
  if (ours.some(({ id }) => id === device.id)) return known.filesOf(device.id);
  const displaced = ours.filter(({ id }) => !to.devices.some((other) => other.id === id));
  const isOnly = ours.length === 1 && to.devices.filter(isInspection).length === 1;
  const forerunner = displaced.find(({ name }) => isOnly || name === device.name);
  return [device, forerunner].flatMap((one) => (one ? known.filesOf(one.id) : []));
}

/** Null if the change leaves it as it is. Rejects if it is invalid. */
async function programOf(
  parts: Parts,
  { prospect, device }: Candidate,
): Promise<StoredProgram | null> {
  const { params } = await parts.catalog.spec(device, prospect.to.variables);
  const before = await specIn(parts, prospect.from, device.id);
  const bitDepth = (await viewIn(parts, prospect.to, device.id))?.bitDepth;
  const keepsDepth = bitDepth === (await viewIn(parts, prospect.from, device.id))?.bitDepth;
  const keepsCalibration =
    (await calibrationHashIn(parts, prospect.from, device.id)) ===
    (await calibrationHashIn(parts, prospect.to, device.id));
  const keepsCamera = keepsDepth && keepsCalibration;
  if (prospect.keepsDevices && keepsCamera && sameJson(before?.params, params)) return null;
  const program = await loadProgram(parts.tools, params as Params, async (path) => {
    const hash = device.files[path];
    return hash === undefined ? undefined : parts.contents.get(hash);
  });
  return { ...program, ...(await calibratedIn(parts, prospect.to, device.id)), bitDepth };
}

async function wronglyJudged(
  parts: Parts,
  candidate: Candidate,
  job: Job,
): Promise<ChangeFindings['wrong']> {
  const { prospect, device, images } = candidate;
  const draft = images.length > 0 ? await programOf(parts, candidate) : null;
  const wrong: ChangeFindings['wrong'] = [];
  for (const { key, name, label } of images) {
    job.signal.throwIfAborted();
    const about = { image: `known:${key}`, name, known: label };
    const tried = draft && (await tryImage(parts, about, { committed: null, draft }, isWrong));
    // A known bad image that cannot be read has not been shown to fail.
    if (tried && (isWrong(tried) || !tried.isRead))
      wrong.push({ ...tried, recipe: prospect.recipe.title, device: device.name });
    job.advance(1);
  }
  return wrong;
}

async function misfitsIn(parts: Parts, { prospect, device, images }: Candidate): Promise<Phrase[]> {
  const is = await viewIn(parts, prospect.to, device.id);
  if (!is) return [];
  const was = await viewIn(parts, prospect.from, device.id);
  const placing = await placingOf(parts, [was ?? is, is]);
  const { change } = placing;
  const calibrated = (await calibrationHashIn(parts, prospect.to, device.id)) !== undefined;
  const after = { ...placing.after, calibrated };
  // Of an inspection that the draft has added, only what it was taught can be outdated.
  const before = was ? placing.before : { scale: null, tools: [] };
  const runs =
    !prospect.to.variables && sameJson(prospect.to.devices, runningDevices(prospect.recipe));
  return [
    ...(await calibrationFindings(parts, prospect, placing)),
    ...cameraDoubts(placing, runs),
    ...misfitsOf(before, after, change),
    ...(images.length > 0 && !sameJson(change.from, change.to) ? [OLD_KNOWN_IMAGES] : []),
  ];
}

/** The check that the screens make before a commit, and before every other change of what runs. */
export function addCheckCall(station: StationBuilder): void {
  station.implement('inspection.check', {
    needs,
    handle: (parts) =>
      parts.jobs.run(parts, async (job) => {
        const { catalog, transfers, input } = parts;
        const { change } = input;
        await parts.known.settled();
        let prospects: Prospect[];
        if (change.kind === 'import') {
          const { bundle } = await bundleIn(transfers, change.upload, job);
          prospects = await prospectsOfImport(catalog, planImport(catalog, bundle, change));
        } else if (change.kind === 'undo')
          prospects = await prospectsOfUndo(catalog, parts.imports.planUndo(change.importId));
        else prospects = await prospectsOf(parts, change);

        const candidates = prospects.flatMap((prospect) =>
          prospect.to.devices.filter(isInspection).map((device) => ({
            prospect,
            device,
            images: knownImagesFor(parts, prospect, device),
          })),
        );
        for (const { images } of candidates) job.expect(images.length);
        // A recipe's draft and its last revision may have the same findings.
        const wrong = new Map<string, ChangeFindings['wrong'][number]>();
        const misfits = new Map<string, ChangeFindings['misfits'][number]>();
        for (const candidate of candidates) {
          const { prospect, device } = candidate;
          for (const found of await wronglyJudged(parts, candidate, job))
            wrong.set(found.image, found);
          for (const misfit of await misfitsIn(parts, candidate))
            misfits.set(`${device.id} ${misfit.text}`, {
              recipe: prospect.recipe.title,
              device: device.name,
              message: misfit.text,
              messagePhrase: misfit,
            });
        }
        return { wrong: [...wrong.values()], misfits: [...misfits.values()] };
      }),
  });
}
