import { Camera, Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Point } from '../../../../shared/areas.ts';
import { fitRobot } from '../../../../shared/robot.ts';
import { useAction } from '../../../components/action.ts';
import { Button, IconButton } from '../../../components/Button.tsx';
import { Note } from '../../../components/Note.tsx';
import { Segments } from '../../../components/Segments.tsx';
import { NumberBox } from '../../../form/NumberBox.tsx';
import { say } from '../../../language/say.ts';
import { callUndoably } from '../steps.ts';
import { Dots, OnImage } from './Marks.tsx';
import { ReachMarks } from './Reach.tsx';
import { RobotPoint, TapCatcher } from './RobotMarks.tsx';
import {
  nearestTo,
  pairsOf,
  SOURCES,
  type Source,
  type TypedPair,
  typedPairOf,
  useToolPoints,
} from './robot-points.ts';
import { Side, useMillimetres } from './Side.tsx';
import { type Session, useSighting, viewOf } from './session.ts';

export function RobotPage({ session }: { session: Session }): ReactNode {
  const { t } = useTranslation();
  const { camera, status, goTo } = session;
  const [typed, setTyped] = useState(() => status.robotPairs.map(typedPairOf));
  const [source, setSource] = useState<Source>('free');
  const [isAdding, setAdding] = useState(false);
  const corners = viewOf(useSighting(session, source === 'corner'))?.corners ?? [];
  const ofTools = useToolPoints(session, source === 'tool');
  const renew = useAction(ofTools.renew);
  // The points to which a tap jumps.
  const targets = { free: undefined, corner: corners, tool: ofTools.points }[source];
  const pairs = pairsOf(typed);
  const outcome = pairs && status.plane ? fitRobot(pairs, status.plane) : undefined;
  const robot = outcome && 'robot' in outcome ? outcome.robot : undefined;
  const refused = outcome && 'refusal' in outcome ? outcome : undefined;
  const isRemoval = typed.length === 0 && status.robotPairs.length > 0;

  const change = (index: number, pair: TypedPair): void => setTyped(typed.with(index, pair));
  const add = (tap: Point): void => {
    const pixel = targets ? nearestTo(tap, targets) : tap;
    if (pixel) setTyped([...typed, { pixel, x: { value: null }, y: { value: null } }]);
    setAdding(false);
  };
  const use = useAction(async () => {
    await callUndoably('calibration.setRobot', { deviceId: camera.id, pairs: pairs ?? [] });
    goTo('overview');
  });
  const whyNoUse =
    !robot && !isRemoval && (say(refused?.refusal) ?? t('calibration.robot.incomplete'));
  const notes = (
    <>
      {refused && typed.length >= 3 && <Note tone="error">{say(refused.refusal)}</Note>}
      {renew.error && <Note tone="error">{renew.error.message}</Note>}
      {use.error && <Note tone="error">{use.error.message}</Note>}
    </>
  );
  const actions = (
    <>
      <Button onPress={() => goTo('overview')}>{t('calibration.back')}</Button>
      <Button
        look="primary"
        disabledBecause={session.whyNot ?? whyNoUse}
        isPending={use.busy}
        onPress={use.run}
      >
        {t(isRemoval ? 'calibration.robot.remove' : 'calibration.robot.use')}
      </Button>
    </>
  );
  return (
    <Side title={t('calibration.robot.title')} notes={notes} actions={actions}>
      <OnImage session={session}>
        {status.plane?.lens && <ReachMarks lens={status.plane.lens} />}
        {targets && <Dots points={targets} />}
        {typed.map((pair, index) => (
          <RobotPoint
            key={index}
            pixel={pair.pixel}
            number={index + 1}
            onMove={(pixel) => change(index, { ...pair, pixel })}
          />
        ))}
        {isAdding && <TapCatcher onTap={add} />}
      </OnImage>
      {typed.length === 0 && <p>{t('calibration.robot.hint')}</p>}
      {typed.map((pair, index) => (
        <PairFields
          // A removal must not leave its neighbour with the text that was typed into it.
          key={`${index} of ${typed.length}`}
          pair={pair}
          number={index + 1}
          residual={(robot ?? refused)?.residuals_mm?.[index]}
          onChange={(next) => change(index, next)}
          onRemove={() => setTyped(typed.toSpliced(index, 1))}
        />
      ))}
      <Segments
        label={t('calibration.robot.source')}
        value={source}
        options={SOURCES.map((name) => [name, t(`calibration.robot.sources.${name}`)])}
        onChange={setSource}
      />
      {source === 'tool' && <p className="caption">{t('calibration.robot.ofHeldImage')}</p>}
      <div className="calibration-actions">
        {source === 'tool' && (
          <Button
            icon={Camera}
            disabledBecause={session.whyNot}
            isPending={renew.busy}
            onPress={renew.run}
          >
            {t('calibration.robot.newImage')}
          </Button>
        )}
        <Button
          icon={Plus}
          aria-pressed={isAdding}
          disabledBecause={targets?.length === 0 && t('calibration.robot.noTargets')}
          onPress={() => setAdding(!isAdding)}
        >
          {t(isAdding ? 'calibration.robot.tap' : 'calibration.robot.add')}
        </Button>
      </div>
      {robot?.mirrored && <p className="caption">{t('calibration.robot.mirrored')}</p>}
    </Side>
  );
}

interface PairProps {
  pair: TypedPair;
  number: number;
  residual: number | undefined;
  onChange(pair: TypedPair): void;
  onRemove(): void;
}

function PairFields({ pair, number, residual, onChange, onRemove }: PairProps): ReactNode {
  const { t } = useTranslation();
  const mm = useMillimetres();
  return (
    <div className="calibration-pair">
      <div className="row">
        <strong className="spread">{t('calibration.robot.point', { number })}</strong>
        {residual !== undefined && (
          <span>{t('calibration.robot.residual', { length: mm(residual) })}</span>
        )}
        <IconButton
          icon={Trash2}
          label={t('calibration.robot.removePoint', { number })}
          onPress={onRemove}
        />
      </div>
      {(['x', 'y'] as const).map((axis) => (
        <NumberBox
          key={axis}
          label={`${axis.toUpperCase()}${number}`}
          unit="mm"
          range={{}}
          optional
          typed={pair[axis]}
          onChange={(typed) => onChange({ ...pair, [axis]: typed })}
        />
      ))}
    </div>
  );
}
