import type { DeviceStatus } from '../../shared/contract/devices.ts';
import type { Outcome } from '../../shared/contract/inspection.ts';
import type { PartResult } from '../../shared/contract/results.ts';
import { unsubscribeAll } from '../../shared/emitter.ts';
import { reasonOf, StationError } from '../../shared/errors.ts';
import { Alarms } from '../alarms/board.ts';
import { Actors } from '../core/actors/actors.ts';
import type { DeviceContext } from '../core/actors/device.ts';
import { defer, type Handler, handle, message } from '../core/actors/message.ts';
import { all } from '../core/services/token.ts';
import { CameraFrames, CameraLosses } from '../imaging/camera/messages.ts';
import type { Frame } from '../imaging/frame.ts';
import { MarkedFrames } from '../imaging/live/marked.ts';
import { Newest } from '../imaging/live/newest.ts';
import { DeviceFiles } from '../recipes/device-files.ts';
import { Recipes } from '../recipes/recipes.ts';
import { type NumberedPart, ResultListener, ResultRecorder } from './contract.ts';
import { outputsOf } from './limits.ts';
import { InspectPart, Line } from './line.ts';
import type { Params } from './params.ts';
import { type Program, Runners, unjudged } from './pipeline.ts';
import { type Part, PartQueue } from './queue.ts';
import { RestWatch } from './rest.ts';
import { Sample } from './sample.ts';
import { Supervision } from './supervision.ts';

export const GetSample = message<null, Sample>('inspection.get-sample');
/** Answers with a frame that the caller must release. */
export const GetNewestFrame = message<null, Frame>('inspection.get-newest-frame');

/** Within the time that a device has to stop. */
const DRAIN_MS = 2000;

/** As things stood when the part came. */
type Facts = Pick<PartResult, 'recipeId' | 'revision' | 'draft' | 'inspection' | 'partId'> & {
  program: Promise<Program>;
};

const needs = {
  actors: Actors,
  alarms: Alarms,
  files: DeviceFiles,
  line: Line,
  listeners: all(ResultListener),
  newest: Newest,
  recipes: Recipes,
  recorders: all(ResultRecorder),
  runners: Runners,
};

export async function startInspection(context: DeviceContext<Params>): Promise<Handler[]> {
  const { id: deviceId, publish } = context;
  const { actors, alarms, files, line, listeners, newest, recipes, recorders, runners } =
    await context.services.resolve(needs);
  const load = (params: Params): Promise<Program> =>
    runners.line.load(params, async (path) =>
      files.list(deviceId).includes(path) ? files.read(deviceId, path) : undefined,
    );
  let { params } = context;
  const first = load(params);
  const warmed = async (program: Program | Promise<Program>): Promise<Program> =>
    runners.line.warmUp(await program);
  let loading = warmed(first);
  // The device counts as running once a part would be judged without delay.
  loading.then(context.holdReady(), () => undefined);
  const supervision = new Supervision(alarms, context);
  const rest = new RestWatch();
  let lastPart: Frame | undefined;

  const camera = (): DeviceStatus | undefined =>
    actors.statuses().find(({ id, kind }) => kind === 'camera' && id === (params.camera || id));
  const mark = (shownAs: string, frame: Frame, { pass, reason, shapes }: Outcome): void =>
    publish(MarkedFrames, { deviceId: shownAs, frame, overlay: { pass, reason, shapes } });
  const factsNow = (partId: number | null = null): Facts => {
    const { id: recipeId, revision, hasDraft: draft } = recipes.runningWith(deviceId);
    const inspection = actors.statuses().find(({ id }) => id === deviceId)?.name ?? context.name;
    return { recipeId, revision, draft, inspection, partId, program: loading };
  };

  const queue = new PartQueue<Facts, NumberedPart>({
    judge: ({ facts }, { image }) =>
      facts.program.then(
        (program) => runners.line.judge(program, image),
        (error) => unjudged('error', reasonOf(error)),
      ),
    finish({ facts: { program: _, ...facts }, frame, since }: Part<Facts>, outcome) {
      const cycleMs = performance.now() - since;
      const time = new Date(frame?.capturedAt ?? Date.now() - cycleMs).toISOString();
      const judged = {
        ...outcome,
        ...facts,
        deviceId,
        time,
        cycleMs: Math.round(cycleMs * 10) / 10,
      };
      const stores = params.images === 'all' || (params.images === 'rejects' && !outcome.pass);
      const id = recorders[0]?.(judged, stores ? frame : null) ?? 0;
      const result = { ...judged, id, outputs: outputsOf(outcome, params.outputs) };
      for (const listener of listeners) {
        try {
          listener(result);
        } catch (err) {
          context.log.error({ err }, 'A listener to the results failed');
        }
      }
      supervision.note(outcome, params);
      if (frame) {
        mark(camera()?.id ?? '', frame, outcome);
        lastPart?.release();
        lastPart = frame.retain();
      }
      return result;
    },
  });
  const overrun = (): Outcome | undefined =>
    queue.length >= params.queue_length
      ? unjudged('overrun', 'Overrun: too many parts were waiting')
      : undefined;
  const takesAll = (): boolean =>
    params.trigger === 'continuous' || (params.trigger === 'command' && line.runsFree);
  const runsFree = (): boolean => !line.paused && !line.external;

  const stopListening = unsubscribeAll(
    actors.subscribe(CameraFrames, (frame, from) => {
      if (from !== camera()?.id) return;
      const isPart = params.trigger === 'at-rest' ? rest.isNewPart(frame.image) : takesAll();
      if (!queue.offer(frame) && isPart && runsFree())
        void queue.add(factsNow(), overrun() ?? frame);
    }),
    actors.subscribe(CameraLosses, ({ failed, missed }, from) => {
      for (let count = 0; from === camera()?.id && count < failed + missed; count++) {
        const lost = unjudged(
          'lost-frame',
          count < failed ? 'The image was damaged on its way' : 'The image never came',
        );
        if (!queue.offer(lost) && takesAll() && runsFree()) void queue.add(factsNow(), lost);
      }
    }),
    actors.onStatus(() => warnOfCamera()),
  );
  let hasWarned = false;
  const warnOfCamera = (): void => {
    const lacks =
      !camera() &&
      actors.statuses().some(({ id, state }) => id === deviceId && state === 'running');
    if (lacks === hasWarned) return;
    hasWarned = lacks;
    context.warn(
      lacks ? ['Its camera is not in the recipe, so no part is inspected. Choose one.'] : [],
    );
  };
  context.onStop(async () => {
    stopListening();
    await queue.drain(DRAIN_MS);
    supervision.end();
    lastPart?.release();
  });

  let program = await first;
  const sample = new Sample(
    runners.bench,
    () => program,
    (frame, outcome) => mark(deviceId, frame, outcome),
  );
  context.onStop(() => sample.close());
  context.onParams(async (edited) => {
    program = await load(edited);
    [params, loading] = [edited, warmed(program)];
    warnOfCamera();
    void sample.refresh();
  });

  return [
    handle(InspectPart, ({ partId, shoot }) => {
      const cameraId = camera()?.id;
      const refusal =
        overrun() ?? (cameraId ? undefined : unjudged('error', 'The inspection has no camera'));
      if (refusal) return defer(queue.add(factsNow(partId), refusal));
      const { result, fail } = queue.expect(factsNow(partId), params.timeout_ms);
      shoot(cameraId ?? '').catch((error: unknown) => fail(unjudged('error', reasonOf(error))));
      return defer(result);
    }),
    handle(GetSample, () => sample),
    handle(GetNewestFrame, () => {
      const inMotion = params.trigger === 'at-rest' && rest.isMoving;
      const frame = (inMotion ? lastPart : undefined) ?? newest.of(camera()?.id ?? '')?.frame;
      if (frame) return frame.retain();
      throw new StationError(
        'unavailable',
        'The camera has no image yet. Trigger it, or check it.',
      );
    }),
  ];
}
