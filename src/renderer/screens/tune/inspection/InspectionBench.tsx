import { Camera, FlaskConical, Images, ThumbsDown, ThumbsUp } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import type { DeviceStatus } from '../../../../shared/contract/devices.ts';
import type { Label, Outcome, ToolOutcome } from '../../../../shared/contract/inspection.ts';
import { useAction } from '../../../components/action.ts';
import { Button, IconButton } from '../../../components/Button.tsx';
import { DeviceTrouble } from '../../../components/DeviceTrouble.tsx';
import { Note } from '../../../components/Note.tsx';
import { Placeholder } from '../../../components/Placeholder.tsx';
import { announceFailure } from '../../../components/Toasts.tsx';
import { callStation } from '../../../connection/calls.ts';
import { say } from '../../../language/say.ts';
import { Verdict } from '../../../results/Verdict.tsx';
import { Zoom } from '../../../viewer/CameraTools.tsx';
import { LiveView } from '../../../viewer/live-view.ts';
import { Viewer } from '../../../viewer/Viewer.tsx';
import type { Tuning } from '../tuning.ts';
import { Drawing } from './Drawing.tsx';
import { useImageChoice } from './image-choice.tsx';
import { useSetup } from './setup.ts';
import { TrialDialog } from './TrialDialog.tsx';

const RETRY_MS = 500;

/** The image that an inspection is set up on, with what the draft makes of it. */
export function InspectionBench({
  state,
  tuning,
}: {
  /** Undefined unless the inspection runs the draft. */
  state: DeviceStatus | undefined;
  tuning: Tuning;
}): ReactNode {
  const { t } = useTranslation();
  const setup = useSetup(tuning);
  const { sample, may, whyNot } = setup;
  const { id: deviceId, name } = tuning.device;
  const { active } = tuning.recipe;
  const choice = useImageChoice(setup);
  const [view] = useState(() => new LiveView(deviceId));
  const { linked } = useStore(view.readout);
  const [trying, setTrying] = useState(false);
  const take = useAction(() =>
    callStation('inspection.takeSample', { deviceId }).catch(announceFailure),
  );

  // All panels share the held image, so only a tap replaces it. The line's images show
  // another product than a recipe that is not active, so that gets none unasked.
  const needsImage = may && active && sample === null;
  useEffect(() => {
    if (!needsImage) return;
    const attempt = (): void =>
      void callStation('inspection.takeSample', { deviceId, ifNone: true }).catch(() => undefined);
    attempt();
    const timer = setInterval(attempt, RETRY_MS);
    return () => clearInterval(timer);
  }, [needsImage, deviceId]);

  const marker = (label: Label): ReactNode => (
    <Button
      look="quiet"
      icon={label === 'good' ? ThumbsUp : ThumbsDown}
      aria-pressed={sample?.known === label}
      disabledBecause={whyNot ?? (!sample && t('setup.needsImage'))}
      onPress={() => {
        callStation('inspection.mark', {
          deviceId,
          label: sample?.known === label ? null : label,
        }).catch(announceFailure);
      }}
    >
      {t(`setup.marks.${label}`)}
    </Button>
  );
  const outcome = sample && !sample.outdated ? sample.outcome : undefined;
  return (
    <section className="tile panel" aria-label={name} {...choice.dropProps}>
      <header className="tile-heading setup-heading">
        <div className="tile-name perishable" role="status">
          {outcome && <Verdict pass={outcome.pass} />}
          <p className="tile-detail clipped">
            {sample ? t('setup.held', sample) : t('camera.noImage')}
          </p>
        </div>
        <div className="row">
          {active && (
            <Button icon={Camera} disabledBecause={whyNot} isPending={take.busy} onPress={take.run}>
              {t('setup.take')}
            </Button>
          )}
          <IconButton
            look="plain"
            icon={Images}
            label={t('prepare.chooseImage')}
            disabledBecause={whyNot}
            onPress={choice.open}
          />
          <Button icon={FlaskConical} disabledBecause={whyNot} onPress={() => setTrying(true)}>
            {t('setup.try')}
          </Button>
        </div>
      </header>
      {state && <DeviceTrouble device={state} />}
      {choice.outcome}
      {sample?.warning && <Note tone="warning">{say(sample.warning)}</Note>}
      {sample?.outdated && (
        <Note tone="warning">{t(state ? 'setup.outdated' : 'prepare.outdated')}</Note>
      )}
      <div className="tile-stage">
        {sample || state ? (
          <Viewer
            view={view}
            device={state ?? { name, state: 'stopped' }}
            stale={linked ? null : 'lost'}
            waiting={null}
          >
            {outcome && <Reasons outcome={outcome} openTool={setup.chosen?.outcome} />}
            {may && <Drawing view={view} setup={setup} />}
          </Viewer>
        ) : (
          <Placeholder icon={Images} title={t('prepare.noImage')} hint={t('prepare.noImageHint')}>
            <Button look="primary" disabledBecause={whyNot} onPress={choice.open}>
              {t('prepare.firstImage')}
            </Button>
          </Placeholder>
        )}
      </div>
      <footer className="tile-tools setup-footer">
        <div className="tile-tool-group">
          {marker('good')}
          {marker('bad')}
        </div>
        <Zoom view={view} />
      </footer>
      {trying && <TrialDialog deviceId={deviceId} onClose={() => setTrying(false)} />}
    </section>
  );
}

/** Why the part is rejected, and below it why the open tool fails, if an earlier one gave that reason. */
function Reasons({
  outcome,
  openTool,
}: {
  outcome: Pick<Outcome, 'reason' | 'reasonPhrase'>;
  openTool: ToolOutcome | undefined;
}): ReactNode {
  if (!outcome.reason) return null;
  const hasOther = openTool?.reason && !outcome.reason.includes(openTool.reason);
  return (
    <p className="viewer-flag setup-reason" role="status">
      {say(outcome.reasonPhrase ?? outcome.reason)}
      {hasOther && <br />}
      {hasOther && say(openTool.reasonPhrase ?? openTool.reason)}
    </p>
  );
}
