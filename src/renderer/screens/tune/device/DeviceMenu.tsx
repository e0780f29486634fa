import {
  ArrowDown,
  ArrowUp,
  Braces,
  Files,
  PencilLine,
  Trash2,
  Undo2,
  Variable,
} from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { DeviceName } from '../../../../shared/contract/devices.ts';
import { reasonOf } from '../../../../shared/errors.ts';
import { sameJson } from '../../../../shared/json.ts';
import { Confirm } from '../../../components/Dialog.tsx';
import { FormDialog } from '../../../components/FormDialog.tsx';
import { TextBox } from '../../../components/Inputs.tsx';
import { Menu } from '../../../components/Menu.tsx';
import { announceFailure } from '../../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../../connection/calls.ts';
import { callUndoably, forgetSteps } from '../steps.ts';
import type { DeviceDialogProps, Tuning } from '../tuning.ts';
import { BindDialog } from './BindDialog.tsx';
import { FilesDialog } from './FilesDialog.tsx';

const DIALOGS = {
  rename: RenameDialog,
  variables: BindDialog,
  files: FilesDialog,
  json: JsonDialog,
  discard: DiscardDialog,
  remove: RemoveDialog,
};

export function moveDevice(deviceId: string, position: number, ifVersion: number): void {
  callStation('draft.moveDevice', { deviceId, position, ifVersion }).catch(announceFailure);
}

export function DeviceMenu({ tuning }: { tuning: Tuning }): ReactNode {
  const { t } = useTranslation();
  const disabledBecause = useRefusal('draft.editDevice');
  const [open, setOpen] = useState<keyof typeof DIALOGS | null>(null);
  const { recipe, device, committed } = tuning;
  const at = recipe.devices.indexOf(device);
  const move = (by: number) => () => moveDevice(device.id, at + by, recipe.version);
  const OpenDialog = open && DIALOGS[open];
  const entries = [
    {
      title: t('deviceMenu.rename'),
      icon: PencilLine,
      disabledBecause,
      run: () => setOpen('rename'),
    },
    {
      title: t('deviceMenu.earlier'),
      icon: ArrowUp,
      disabledBecause: disabledBecause ?? (at === 0 && t('why.first')),
      run: move(-1),
    },
    {
      title: t('deviceMenu.later'),
      icon: ArrowDown,
      disabledBecause: disabledBecause ?? (at === recipe.devices.length - 1 && t('why.last')),
      run: move(1),
    },
    {
      title: t('deviceMenu.variables'),
      icon: Variable,
      disabledBecause,
      run: () => setOpen('variables'),
    },
    { title: t('deviceMenu.files'), icon: Files, run: () => setOpen('files') },
    { title: t('deviceMenu.json'), icon: Braces, disabledBecause, run: () => setOpen('json') },
    {
      title: t('deviceMenu.discard'),
      icon: Undo2,
      disabledBecause: disabledBecause ?? (sameJson(device, committed) && t('why.unchanged')),
      run: () => setOpen('discard'),
    },
    { title: t('tune.remove'), icon: Trash2, disabledBecause, run: () => setOpen('remove') },
  ];
  return (
    <>
      <Menu label={t('deviceMenu.title')} entries={entries} />
      {OpenDialog && <OpenDialog tuning={tuning} onClose={() => setOpen(null)} />}
    </>
  );
}

/** The device, in the state of its recipe that the dialog was opened on. */
function useTarget({ recipe, device }: Tuning): { deviceId: string; ifVersion: number } {
  return useState({ deviceId: device.id, ifVersion: recipe.version })[0];
}

function RenameDialog({ tuning, onClose }: DeviceDialogProps): ReactNode {
  const { t } = useTranslation();
  const target = useTarget(tuning);
  const [name, setName] = useState(tuning.device.name);
  const rename = (): Promise<void> =>
    callUndoably('draft.renameDevice', { ...target, name }).then(onClose);
  return (
    <FormDialog
      title={t('deviceMenu.rename')}
      verb={t('library.save')}
      complete={DeviceName.safeParse(name).success}
      onSubmit={rename}
      onClose={onClose}
    >
      <TextBox autoFocus label={t('tune.name')} value={name} onChange={setName} />
    </FormDialog>
  );
}

/** For what no form can mend, such as a field that the type does not know. */
function JsonDialog({ tuning, onClose }: DeviceDialogProps): ReactNode {
  const { t } = useTranslation();
  const target = useTarget(tuning);
  const [text, setText] = useState(JSON.stringify(tuning.device.params, null, 2));
  const save = async (): Promise<void> => {
    const value = await (async () => JSON.parse(text))().catch((error: unknown) => {
      throw new Error(t('field.notJson', { reason: reasonOf(error) }));
    });
    await callUndoably('draft.editDevice', { ...target, changes: [{ path: [], value }] }).catch(
      (error: unknown) => {
        // Here no field stands by to show the place of a fault.
        throw new Error(reasonOf(error));
      },
    );
    onClose();
  };
  return (
    <FormDialog
      title={t('deviceMenu.json')}
      verb={t('library.save')}
      complete
      onSubmit={save}
      onClose={onClose}
    >
      <div className="box json-box">
        <textarea
          aria-label={t('field.all')}
          rows={12}
          spellCheck={false}
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
      </div>
    </FormDialog>
  );
}

function DiscardDialog({ tuning, onClose }: DeviceDialogProps): ReactNode {
  const { t } = useTranslation();
  const target = useTarget(tuning);
  return (
    <Confirm
      title={t('deviceMenu.discardTitle', { name: tuning.device.name })}
      verb={t('draft.discard')}
      disabledBecause={useRefusal('draft.discardDevice')}
      onConfirm={() =>
        callStation('draft.discardDevice', target).then(() => forgetSteps(target.deviceId))
      }
      onClose={onClose}
    >
      {t('deviceMenu.discardHint')}
    </Confirm>
  );
}

function RemoveDialog({ tuning, onClose }: DeviceDialogProps): ReactNode {
  const { t } = useTranslation();
  const target = useTarget(tuning);
  return (
    <Confirm
      title={t('tune.removeTitle', { name: tuning.device.name })}
      verb={t('tune.remove')}
      disabledBecause={useRefusal('draft.removeDevice')}
      onConfirm={() => callStation('draft.removeDevice', target)}
      onClose={onClose}
    >
      {t('tune.removeHint')}
    </Confirm>
  );
}
