import { Copy, Minus, Square, X } from 'lucide-react';
import { type PointerEvent, type ReactNode, useRef } from 'react';
import { useTranslation } from 'react-i18next';
import { IconButton } from '../components/Button.tsx';
import { askWindow, useWindowState } from './desktop-window.ts';

/** Stands in for the system's title bar, whose buttons halt the station while they are held. */
export function TitleBar(): ReactNode {
  const { t } = useTranslation();
  const isMaximized = useWindowState((state) => state.isMaximized);
  const grabbedAt = useRef({ x: 0, y: 0 });

  const toggleSize = (): void => askWindow({ op: isMaximized ? 'restore' : 'maximize' });
  const grab = ({ button, currentTarget, pointerId, screenX, screenY }: PointerEvent): void => {
    if (button !== 0) return;
    currentTarget.setPointerCapture(pointerId);
    grabbedAt.current = { x: screenX, y: screenY };
    askWindow({ op: 'grab' });
  };
  const drag = ({ currentTarget, pointerId, screenX, screenY }: PointerEvent): void => {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const { x, y } = grabbedAt.current;
    askWindow({ op: 'drag', right: screenX - x, down: screenY - y });
  };

  // As a top layer it stays usable while a dialog is open.
  return (
    <section
      className="title-bar"
      aria-label={t('window.controls')}
      data-theme="dark"
      data-react-aria-top-layer
    >
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the keyboard has the buttons, and the system's keys to move a window */}
      <div
        className="title-bar-grip"
        onPointerDown={grab}
        onPointerMove={drag}
        onDoubleClick={toggleSize}
      >
        {t('app.name')}
      </div>
      <IconButton
        icon={Minus}
        label={t('window.minimize')}
        onPress={() => askWindow({ op: 'minimize' })}
      />
      <IconButton
        icon={isMaximized ? Copy : Square}
        label={t(isMaximized ? 'window.restore' : 'window.maximize')}
        onPress={toggleSize}
      />
      <IconButton icon={X} label={t('window.close')} onPress={() => askWindow({ op: 'close' })} />
    </section>
  );
}
