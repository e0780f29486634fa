import { CameraOff, LayoutGrid, Maximize2 } from 'lucide-react';
import { type ReactNode, useCallback, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceStatus } from '../../../shared/contract/devices.ts';
import type { StationStatus } from '../../../shared/contract/status.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { goTo } from '../../frame/navigation.ts';
import { useRemembered } from '../../frame/remembered.ts';
import { NoRecipeActive } from '../../switching/NoRecipes.tsx';
import { bestColumns } from './grid.ts';
import { keepViewsOf } from './hold.ts';
import { InspectedTile } from './InspectedTile.tsx';
import { LinePanel } from './LinePanel.tsx';
import { RejectStrip } from './RejectStrip.tsx';
import { ReplayWarning } from './ReplayWarning.tsx';
import './run.css';

export function RunScreen({ status }: { status: StationStatus }): ReactNode {
  const { t } = useTranslation();
  const cameras = status.devices.filter(({ kind }) => kind === 'camera');
  useEffect(() => keepViewsOf(status.devices.map(({ id }) => id)), [status.devices]);
  if (status.devices.some(({ kind }) => kind === 'inspection')) {
    return (
      <>
        <ReplayWarning status={status} />
        <div className="run">
          <CameraGrid cameras={cameras} />
          <LinePanel devices={status.devices} recipeId={status.activeRecipe?.id} />
          <RejectStrip recipeId={status.activeRecipe?.id} />
        </div>
      </>
    );
  }
  if (cameras.length > 0) return <CameraGrid cameras={cameras} />;
  if (status.state === 'starting' || status.state === 'switching') return <Pending />;
  if (!status.activeRecipe) return <NoRecipeActive />;
  return (
    <Placeholder icon={CameraOff} title={t('run.noCamera')} hint={t('run.noCameraHint')}>
      <Button look="primary" onPress={() => goTo('tune')}>
        {t('run.openTune')}
      </Button>
    </Placeholder>
  );
}

function CameraGrid({ cameras }: { cameras: DeviceStatus[] }): ReactNode {
  const { t } = useTranslation();
  const [room, setRoom] = useState({ width: innerWidth, height: innerHeight });
  const [enlargedId, setEnlargedId] = useRemembered<string | null>('run.enlarged', null);
  const enlarged = cameras.find(({ id }) => id === enlargedId);
  const columns = enlarged ? 1 : bestColumns(cameras.length, room);

  const measure = useCallback((grid: HTMLDivElement) => {
    const resizing = new ResizeObserver(() =>
      setRoom({ width: grid.offsetWidth, height: grid.offsetHeight }),
    );
    resizing.observe(grid);
    return () => resizing.disconnect();
  }, []);

  return (
    <div
      ref={measure}
      className="camera-grid"
      style={{ gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))` }}
    >
      {cameras.map((camera) => (
        <InspectedTile
          key={camera.id}
          device={camera}
          hidden={enlarged && enlarged !== camera}
          action={
            cameras.length > 1 && (
              <IconButton
                icon={enlarged ? LayoutGrid : Maximize2}
                label={t(enlarged ? 'camera.showAll' : 'camera.enlarge')}
                onPress={() => setEnlargedId(enlarged ? null : camera.id)}
              />
            )
          }
        />
      ))}
    </div>
  );
}
