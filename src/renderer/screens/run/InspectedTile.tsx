import { Hand } from 'lucide-react';
import { type ComponentProps, type ReactNode, useEffect } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import { Button } from '../../components/Button.tsx';
import { useRemembered } from '../../frame/remembered.ts';
import { say } from '../../language/say.ts';
import { CameraTile } from '../../viewer/CameraTile.tsx';
import { useHold, useLastingView } from './hold.ts';

/** A camera's live image, in which each inspected frame stays for a moment with its overlay. */
export function InspectedTile(
  props: Pick<ComponentProps<typeof CameraTile>, 'device' | 'hidden' | 'action'>,
): ReactNode {
  const { t } = useTranslation();
  const view = useLastingView(props.device.id);
  const [round, setRound] = useRemembered(`run.round ${props.device.id}`, 0);
  const { holding } = useHold();
  useEffect(
    () => view.wish({ results: holding ? { holdRejects: round } : {} }),
    [view, holding, round],
  );
  const held = useStore(view.painted, (header) => (header?.held ? header.overlay : undefined));
  const over = held && (
    <div className="held" role="status">
      <Hand />
      <p className="spread">
        <strong>{t('run.held')}</strong> {say(held.reasonPhrase ?? held.reason)}
      </p>
      <Button onPress={() => setRound(round + 1)}>{t('run.release')}</Button>
    </div>
  );
  return <CameraTile {...props} view={view} over={over} />;
}
