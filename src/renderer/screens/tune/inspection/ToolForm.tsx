import { ArrowDown, ArrowUp, ChevronLeft, GraduationCap, ListPlus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Area } from '../../../../shared/areas.ts';
import { inverse, moved, UNMOVED } from '../../../../shared/poses.ts';
import { useAction } from '../../../components/action.ts';
import { Button, IconButton } from '../../../components/Button.tsx';
import { Confirm } from '../../../components/Dialog.tsx';
import { Menu } from '../../../components/Menu.tsx';
import { Segments } from '../../../components/Segments.tsx';
import { announce, announceFailure } from '../../../components/Toasts.tsx';
import { callStation } from '../../../connection/calls.ts';
import { type AreaKind, areaLike, kindOf } from '../../../viewer/shapes/areas.ts';
import { DeviceForm } from '../DeviceForm.tsx';
import { callUndoably, newStep } from '../steps.ts';
import { Limits } from './Limits.tsx';
import type { Setup, Tool } from './setup.ts';
import { ToolState } from './ToolList.tsx';
import { toolsIn } from './tool-fields.ts';

interface Props {
  setup: Setup;
  tool: Tool;
}

export function ToolHeading({ setup: { tuning, tools, whyNot }, tool }: Props): ReactNode {
  const { t } = useTranslation();
  const [asking, setAsking] = useState(false);
  const deviceId = tuning.device.id;
  const at = tools.indexOf(tool);
  const moveTo = (place: number): void => {
    const order = tools.filter((other) => other !== tool);
    order.splice(place, 0, tool);
    const changes = order.map(({ id }, position) => ({
      path: ['tools', id, 'position'],
      value: position,
    }));
    tuning.edits.submit({ deviceId, key: 'tools', value: undefined, changes });
    announce(t('setup.moved', { name: tool.name, place: place + 1, count: tools.length }));
  };
  const remove = async (): Promise<void> => {
    await tuning.edits.settled();
    const step = newStep();
    await callUndoably('draft.editDevice', {
      deviceId,
      step,
      changes: [{ path: ['tools', tool.id] }],
    });
    const path = `${tool.id}.taught`;
    if ((await callStation('files.list', { deviceId })).some((file) => file.path === path))
      await callUndoably('draft.removeFile', { deviceId, step, path });
  };
  return (
    <div className="tool-heading row">
      <IconButton
        icon={ChevronLeft}
        label={t('setup.back')}
        onPress={() => tuning.setFocus({ part: 'tools' })}
      />
      <h3 className="spread clipped">{tool.name}</h3>
      <ToolState tool={tool} />
      <Menu
        label={t('setup.more')}
        entries={[
          {
            title: t('setup.earlier'),
            icon: ArrowUp,
            disabledBecause: whyNot ?? (at === 0 && t('why.first')),
            run: () => moveTo(at - 1),
          },
          {
            title: t('setup.later'),
            icon: ArrowDown,
            disabledBecause: whyNot ?? (at === tools.length - 1 && t('why.last')),
            run: () => moveTo(at + 1),
          },
          {
            title: t('setup.remove'),
            icon: Trash2,
            disabledBecause: whyNot,
            run: () => setAsking(true),
          },
        ]}
      />
      {asking && (
        <Confirm
          title={t('tune.removeTitle', { name: tool.name })}
          verb={t('setup.remove')}
          disabledBecause={whyNot}
          onConfirm={remove}
          onClose={() => setAsking(false)}
        >
          {t('setup.removeHint')}
        </Confirm>
      )}
    </div>
  );
}

export function ToolForm({ setup, tool }: Props): ReactNode {
  const { t } = useTranslation();
  const { committed, schema, fields } = setup.tuning;
  const isNew = !toolsIn(committed?.params, schema).some(({ id }) => id === tool.id);
  const tuning = isNew ? { ...setup.tuning, committed: undefined } : setup.tuning;
  const own = fields.filter(({ path }) => path[0] === 'tools' && path[1] === tool.id);
  const group = ({ path }: { path: string[] }): string =>
    t(['name', 'enabled'].includes(path[2] ?? '') ? 'field.general' : 'setup.params');
  const params = own
    .filter(({ path }) => path[2] !== 'limits')
    .map((field) => ({ ...field, group: group(field) }));
  const general = params.filter((field) => field.group === t('field.general'));
  return (
    <>
      <div className="tool-region">
        <RegionChoice setup={setup} tool={tool} />
        {tool.info?.teaches && <Teaching setup={setup} tool={tool} />}
      </div>
      <Limits tuning={tuning} tool={tool} fields={own} scaled={setup.scale !== null} />
      <DeviceForm
        tuning={tuning}
        completed={setup.completed}
        fields={[...params.filter((field) => !general.includes(field)), ...general]}
      />
    </>
  );
}

function RegionChoice({
  setup: { set, may, sample },
  tool: { id, info, region, outcome },
}: Props): ReactNode {
  const { t } = useTranslation();
  if (!info?.shapes.length) return null;
  // A caliper's circle is an edge, not an area.
  const hasRing = info.shapes.includes('rectangle') && info.shapes.includes('circle');
  const kinds: (AreaKind | 'whole')[] = [
    'whole',
    ...info.shapes,
    ...(hasRing ? (['ring'] as const) : []),
  ];
  const { width = 800, height = 600 } = sample ?? {};
  const middle = moved({ x: width / 2, y: height / 2 }, inverse(outcome?.pose ?? UNMOVED));
  const start: Area = region ?? { shape: 'circle', ...middle, radius: Math.min(width, height) / 6 };
  return (
    <>
      <Segments
        label={t('setup.region')}
        disabled={!may}
        value={region ? kindOf(region) : 'whole'}
        options={kinds.map((kind) => [kind, t(`setup.shapes.${kind}`)])}
        onChange={(kind) =>
          set(
            ['tools', id, 'region'],
            kind === 'whole' ? undefined : (areaLike(kind, start) as never),
          )
        }
      />
      {sample && <p className="caption">{t(region ? 'setup.dragHint' : 'setup.drawHint')}</p>}
    </>
  );
}

function Teaching({ setup: { tuning, sample, whyNot }, tool }: Props): ReactNode {
  const { t } = useTranslation();
  const [asking, setAsking] = useState(false);
  const isTaught = sample?.taught.includes(tool.id);
  const teach = async (add: boolean): Promise<void> => {
    await tuning.edits.settled();
    await callUndoably('inspection.teach', { deviceId: tuning.device.id, toolId: tool.id, add });
    announce(t('setup.taught', { name: tool.name }));
  };
  const first = useAction(() => teach(false).catch(announceFailure));
  const more = useAction(() => teach(true).catch(announceFailure));
  return (
    <>
      <div className="side-by-side">
        <Button
          look={isTaught ? 'plain' : 'primary'}
          icon={GraduationCap}
          disabledBecause={whyNot ?? (!sample && t('setup.needsImage'))}
          isPending={first.busy}
          onPress={isTaught ? () => setAsking(true) : first.run}
        >
          {t(isTaught ? 'setup.reteach' : 'setup.teach')}
        </Button>
        {isTaught && tool.info?.teaches === 'many' && (
          <Button icon={ListPlus} disabledBecause={whyNot} isPending={more.busy} onPress={more.run}>
            {t('setup.teachMore')}
          </Button>
        )}
      </div>
      <p className="caption">
        {t(sample ? (isTaught ? 'setup.taughtHint' : 'setup.teachHint') : 'setup.noSample')}
      </p>
      {asking && (
        <Confirm
          title={t('setup.reteachTitle', { name: tool.name })}
          verb={t('setup.reteach')}
          disabledBecause={whyNot}
          onConfirm={() => teach(false)}
          onClose={() => setAsking(false)}
        >
          {t(tool.info?.teaches === 'many' ? 'setup.reteachManyHint' : 'setup.reteachHint')}
        </Confirm>
      )}
    </>
  );
}
