import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type {
  FeatureValue,
  SettingChange,
  SettingsPreview,
  SkippedSetting,
} from '../../../../shared/contract/cameras.ts';
import { splitName } from '../../../../shared/features.ts';
import { Button } from '../../../components/Button.tsx';
import { Dialog } from '../../../components/Dialog.tsx';
import { Note } from '../../../components/Note.tsx';
import { Segments } from '../../../components/Segments.tsx';
import { Table } from '../../../components/Table.tsx';
import { useRefusal } from '../../../connection/calls.ts';
import { useFormat } from '../../../language/format.ts';
import { say } from '../../../language/say.ts';

const PARTS = ['changes', 'notTaken', 'leftOut'] as const;

interface Props {
  /** Of the file. */
  name: string;
  preview: SettingsPreview;
  onTake(): void;
  onClose(): void;
}

/** What a settings file would change, what this camera cannot take, and what no recipe holds. */
export function SettingsDialog({ name, preview, onTake, onClose }: Props): ReactNode {
  const { t } = useTranslation();
  const [part, setPart] = useState<(typeof PARTS)[number]>('changes');
  const { changes, skipped, trigger, unchanged } = preview;
  const refused = skipped.filter(({ cause }) => cause === 'refused');
  const lacking = skipped.filter(({ cause }) => cause === 'lacking');
  const lists = {
    changes,
    // A file of another model lacks many. The few refused values must not hide among them.
    notTaken: [...refused, ...lacking],
    leftOut: skipped.filter(({ cause }) => cause !== 'refused' && cause !== 'lacking'),
  };
  const addsNothing = Object.keys(preview.features).length + preview.unset.length === 0;
  const whyNot = useRefusal('draft.editDevice') ?? (addsNothing && t('settingsFile.noChanges'));
  const actions = (
    <>
      <span className="spread soft">{t('settingsFile.unchanged', { count: unchanged })}</span>
      <Button onPress={onClose}>{t('app.cancel')}</Button>
      <Button look="primary" disabledBecause={whyNot} onPress={onTake}>
        {t('settingsFile.take')}
      </Button>
    </>
  );
  const content = (): ReactNode => {
    if (lists[part].length === 0) {
      const noChanges = addsNothing ? 'settingsFile.noChanges' : 'settingsFile.onlyInCamera';
      const words = part === 'changes' ? noChanges : 'settingsFile.none';
      return <p className="placeholder soft">{t(words)}</p>;
    }
    return part === 'changes' ? <Changes changes={changes} /> : <Skipped skipped={lists[part]} />;
  };
  return (
    <Dialog
      title={t('settingsFile.dialog', { name })}
      size="widest"
      actions={actions}
      onClose={onClose}
    >
      {trigger && <Note tone="warning">{say(trigger)}</Note>}
      <Segments
        label={t('settingsFile.parts')}
        value={part}
        options={PARTS.map((key) => [
          key,
          t(`settingsFile.tabs.${key}`, { count: lists[key].length }),
        ])}
        onChange={setPart}
      />
      <div key={part} className="settings-preview">
        {content()}
      </div>
    </Dialog>
  );
}

function Changes({ changes }: { changes: SettingChange[] }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const shown = (value: FeatureValue | null, unit: string | undefined): string => {
    if (typeof value === 'number') return format.quantity(value, say(unit));
    if (typeof value === 'boolean') return t(value ? 'settingsFile.on' : 'settingsFile.off');
    return value ?? '–';
  };
  const titles = [t('settingsFile.feature'), t('settingsFile.now'), t('settingsFile.inFile')];
  return (
    <Table label={t('settingsFile.title')} columns={titles.map((title) => ({ title }))}>
      {changes.map(({ name, title, unit, from, to, doubt }) => (
        <tr key={name}>
          <td>{say(title)}</td>
          <td className="soft">{shown(from, unit)}</td>
          <td>
            <strong>{shown(to, unit)}</strong>
            {doubt && <p className="caption">{say(doubt)}</p>}
          </td>
        </tr>
      ))}
    </Table>
  );
}

function Skipped({ skipped }: { skipped: SkippedSetting[] }): ReactNode {
  const { t } = useTranslation();
  const titles = [t('settingsFile.feature'), t('settingsFile.why')];
  return (
    <Table label={t('settingsFile.title')} columns={titles.map((title) => ({ title }))}>
      {skipped.map(({ name, reasonPhrase }) => {
        const { base, selected } = splitName(name);
        return (
          <tr key={name}>
            <td>{[base, ...selected].join(' · ')}</td>
            <td>{say(reasonPhrase)}</td>
          </tr>
        );
      })}
    </Table>
  );
}
