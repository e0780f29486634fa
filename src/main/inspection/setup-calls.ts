import { unsubscribeAll } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase, phraseOf } from '../../shared/phrase.ts';
import { Actors } from '../core/actors/actors.ts';
import type { StationBuilder } from '../core/extension.ts';
import { MarkedFrames } from '../imaging/live/marked.ts';
import { withFile } from '../recipes/device-files.ts';
import { Drafts } from '../recipes/drafts.ts';
import { Contents } from '../recipes/file-contents.ts';
import { GetNewestFrame, GetSample } from './device.ts';
import { Known } from './known.ts';
import { taughtFileOf } from './params.ts';
import { NO_IMAGE_HELD } from './sample.ts';
import { bitDepthOf, storedFrame, storedNeeds } from './stored.ts';
import { noteTeaching, teachingNeeds } from './teachings.ts';

const needs = { ...storedNeeds, actors: Actors, known: Known };

const MARKS = {
  good: phrase('inspection.known-good', 'Known good'),
  bad: phrase('inspection.known-bad', 'Known bad'),
};

const nameOf = (ref: string): string => ref.replace(/^result:/, 'Result ').replace(/^\w+:/, '');

/** Calls on the image that a running inspection holds for setting up. */
export function addSetupCalls(station: StationBuilder): void {
  station.implement('inspection.sample', {
    needs,
    async handle({ actors, known, input }) {
      const { held } = await actors.ask(GetSample, null, input);
      if (!held) return null;
      const { width, height } = held.frame.image;
      return {
        ...held,
        width,
        height,
        known: known.find(input.deviceId, held.image)?.label ?? null,
      };
    },
    watch: ({ actors, known, input }, changed) =>
      unsubscribeAll(
        actors.onStatus(changed),
        known.changed.on(changed),
        actors.subscribe(MarkedFrames, ({ deviceId }) => deviceId === input.deviceId && changed()),
      ),
  });
  station.implement('inspection.takeSample', {
    needs,
    async handle(parts) {
      const {
        actors,
        input: { deviceId, image = null, ifNone },
      } = parts;
      const sample = await actors.ask(GetSample, null, { deviceId });
      const name = image && (parts.known.find(deviceId, image)?.name ?? nameOf(image));
      const frame = image
        ? await storedFrame(parts, image, name ?? '', await bitDepthOf(parts, deviceId, 'draft'))
        : await actors.ask(GetNewestFrame, null, { deviceId });
      const next = { frame, image, name: frame.label ?? new Date(frame.capturedAt).toISOString() };
      await (ifNone ? sample.holdIfNone(next) : sample.hold(next));
    },
  });
  station.implement('inspection.teach', {
    needs: { ...teachingNeeds, contents: Contents, drafts: Drafts },
    async handle(parts) {
      const { actors, contents, drafts, audit } = parts;
      const { deviceId, toolId, add, name, step } = parts.input;
      const sample = await actors.ask(GetSample, null, { deviceId });
      audit({ target: sample.held?.outcome.tools.find(({ id }) => id === toolId)?.name ?? toolId });
      const hash = await contents.put([await sample.teach(toolId, add, name)]);
      const path = taughtFileOf(toolId);
      await noteTeaching(parts, { deviceId, path, hash, add });
      await drafts.changeDevice({ deviceId, step }, (device) => withFile(device, path, hash));
      await sample.refresh();
    },
  });
  station.implement('inspection.mark', {
    needs,
    async handle(parts) {
      const {
        actors,
        codecs,
        known,
        recipes,
        input: { deviceId, image, label },
        audit,
      } = parts;
      audit({ target: recipes.device(deviceId).device.name });
      const held = image ? null : (await actors.ask(GetSample, null, { deviceId })).held;
      if (!image && !held) throw new StationError('conflict', NO_IMAGE_HELD);
      const before = known.find(deviceId, image ?? held?.image ?? null);
      const name = before?.name ?? held?.name ?? nameOf(image ?? '');
      const change = {
        field: image ?? 'image',
        label: phraseOf(name),
        old: before?.label,
        oldLabel: before && MARKS[before.label],
        new: label,
        newLabel: label ? MARKS[label] : undefined,
      };
      audit({ changes: [change] });
      const retained = held?.frame.retain();
      const copy = async (): Promise<{ name: string; png: Uint8Array }> => {
        const frame = retained?.retain() ?? (await storedFrame(parts, image ?? ''));
        return {
          name,
          png: await codecs.encodePng(frame.image).finally(() => frame.release()),
        };
      };
      const ref = await known
        .mark({ deviceId, image: image ?? held?.image ?? null }, label, copy)
        .finally(() => retained?.release());
      if (held && (!held.image || held.image.startsWith('known:'))) held.image = ref;
      known.changed.emit();
    },
  });
}
