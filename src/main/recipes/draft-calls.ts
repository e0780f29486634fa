import { unsubscribeAll } from '../../shared/emitter.ts';
import type { AuditDetails } from '../core/calls/audit.ts';
import type { StationBuilder } from '../core/extension.ts';
import { all } from '../core/services/token.ts';
import { Active } from './active-recipe.ts';
import { Catalog } from './catalog.ts';
import { Drafts, type Edited, RecipeDrafts } from './drafts.ts';
import { DeviceFollower } from './followers.ts';
import { applyChanges } from './params-text.ts';

/** Writes an edit into its call's audit entry, and gives the call's result. */
export async function audited(
  audit: (details: AuditDetails) => void,
  edit: Promise<Edited>,
): Promise<{ version: number }> {
  const { version, ...details } = await edit;
  audit(details);
  return { version };
}

export function addDraftCalls(station: StationBuilder): void {
  station.service(Drafts, {
    needs: { catalog: Catalog, active: Active, followers: all(DeviceFollower) },
    create: ({ catalog, active, followers }) => new RecipeDrafts(catalog, active, followers),
  });
  const needs = { drafts: Drafts };
  station.implement('draft.editDevice', {
    needs,
    handle: ({ drafts, input, audit }) =>
      audited(
        audit,
        drafts.changeDevice(input, (device) => ({
          ...device,
          params: applyChanges(device.params, input.changes),
        })),
      ),
  });
  station.implement('draft.renameDevice', {
    needs,
    handle: ({ drafts, input, audit }) =>
      audited(
        audit,
        drafts.changeDevice(input, (device) => ({ ...device, name: input.name })),
      ),
  });
  station.implement('draft.undo', {
    needs,
    handle: ({ drafts, input: { deviceId, step }, audit }) =>
      audited(
        audit,
        drafts.changeDevice({ deviceId }, (device, among) =>
          drafts.steps.undone(step, device, among),
        ),
      ),
  });
  station.implement('draft.redo', {
    needs,
    handle: ({ drafts, input: { deviceId, step }, audit }) =>
      audited(
        audit,
        drafts.changeDevice({ deviceId }, (device, among) =>
          drafts.steps.redone(step, device, among),
        ),
      ),
  });
  station.implement('draft.addDevice', {
    needs: { ...needs, catalog: Catalog },
    async handle({ drafts, catalog, input, audit }) {
      const device = await catalog.newDevice(input);
      return { ...(await audited(audit, drafts.addDevice(input, device))), deviceId: device.id };
    },
  });
  station.implement('draft.removeDevice', {
    needs,
    handle: ({ drafts, input, audit }) => audited(audit, drafts.removeDevice(input)),
  });
  station.implement('draft.moveDevice', {
    needs,
    handle: ({ drafts, input, audit }) => audited(audit, drafts.moveDevice(input, input.position)),
  });
  station.implement('draft.discardDevice', {
    needs,
    handle: ({ drafts, input, audit }) => audited(audit, drafts.discardDevice(input)),
  });
  station.implement('draft.commit', {
    needs,
    async handle({ drafts, input, caller, audit }) {
      const { revision, ...details } = await drafts.commit(input, {
        author: caller.user,
        note: input.note,
      });
      audit(details);
      return { revision };
    },
  });
  station.implement('draft.holdBack', {
    needs,
    handle: ({ drafts, input, audit }) => drafts.holdBack(input, input.heldBack).then(audit),
  });
  station.implement('draft.preparation', {
    needs: { active: Active, catalog: Catalog },
    handle: ({ active, catalog, input }) => ({
      panels: active.preparations.panelsOn(catalog.get(input.id).id),
    }),
    watch: ({ active: { preparations }, input }, changed) =>
      unsubscribeAll(preparations.changed.on(changed), preparations.begin(input.id)),
  });
  station.implement('draft.discard', {
    needs,
    handle: ({ drafts, input, audit }) => audited(audit, drafts.discard(input)),
  });
  station.implement('draft.resume', {
    needs,
    handle: ({ drafts, input, audit }) => audited(audit, drafts.resume(input.id, input.draftId)),
  });
  station.implement('draft.drop', {
    needs,
    handle: ({ drafts, input, audit }) => drafts.drop(input.id, input.draftId).then(audit),
  });
}
