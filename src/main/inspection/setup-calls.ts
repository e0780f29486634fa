import { unsubscribeAll } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase, phraseOf } from '../../shared/phrase.ts';
import type { StationBuilder } from '../core/extension.ts';
import { withFile } from '../recipes/device-files.ts';
import { Drafts } from '../recipes/drafts.ts';
import { Contents } from '../recipes/file-contents.ts';
import type { Copy } from './known.ts';
import { taughtFileOf } from './params.ts';
import { NO_IMAGE_HELD } from './sample.ts';
import { imageToHold, nameOf, sourceNeeds } from './sample-sources.ts';
import { Samples } from './samples.ts';
import { Sensors } from './sensors.ts';
import { storedFrame, storedPart } from './stored.ts';
import { noteTeaching, teachingNeeds } from './teachings.ts';

const needs = { ...sourceNeeds, samples: Samples, sensors: Sensors };

const MARKS = {
  good: phrase('inspection.known-good', 'Known good'),
  bad: phrase('inspection.known-bad', 'Known bad'),
};

/** Calls on the image that is held for setting an inspection up. Its recipe need not run. */
export function addSetupCalls(station: StationBuilder): void {
  station.implement('inspection.sample', {
    needs,
    async handle({ samples, known, input: { deviceId } }) {
      const held = await samples.of(deviceId)?.judged();
      if (!held) return null;
      const { width, height } = held.frame.image;
      return {
        ...held,
        width,
        height,
        known: known.find(deviceId, held.image)?.label ?? null,
        warning: await samples.draftOf(deviceId).sizeWarning(held.frame.image),
      };
    },
    watch: ({ actors, catalog, known, samples, sensors, input }, changed) =>
      unsubscribeAll(
        actors.onStatus(changed),
        catalog.changed.on(changed),
        known.changed.on(changed),
        sensors.changed.on(changed),
        samples.changed.on((deviceId) => deviceId === input.deviceId && changed()),
      ),
  });
  station.implement('inspection.takeSample', {
    needs,
    async handle(parts) {
      const { samples, input } = parts;
      const next = await imageToHold(parts, samples.draftOf(input.deviceId), input);
      await samples.hold(input.deviceId, next, input.ifNone);
    },
  });
  station.implement('inspection.teach', {
    needs: { ...teachingNeeds, contents: Contents, drafts: Drafts, samples: Samples },
    async handle(parts) {
      const { contents, drafts, samples, audit } = parts;
      const { deviceId, toolId, add, name, step } = parts.input;
      const sample = samples.of(deviceId);
      if (!sample) throw new StationError('conflict', NO_IMAGE_HELD);
      const tools = (await sample.judged())?.outcome.tools;
      audit({ target: tools?.find(({ id }) => id === toolId)?.name ?? toolId });
      const hash = await contents.put([await sample.teach(toolId, add, name)]);
      const path = taughtFileOf(toolId);
      await noteTeaching(parts, { deviceId, path, hash, add });
      await drafts.changeDevice({ deviceId, step }, (device) => withFile(device, path, hash));
      await sample.judged();
    },
  });
  station.implement('inspection.mark', {
    needs,
    async handle(parts) {
      const {
        codecs,
        known,
        recipes,
        samples,
        input: { deviceId, image, label },
        audit,
      } = parts;
      audit({ target: recipes.device(deviceId).device.name });
      const held = image ? null : samples.of(deviceId)?.held;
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
      const copy: Copy = async () => {
        const part = image ? await storedPart(parts, image) : held?.part;
        const frame = retained?.retain() ?? (await storedFrame(parts, image ?? ''));
        return {
          name,
          part,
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
