import { ChartArea, ChartSpline, Columns2, Crop, Disc, Focus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { ToggleButton } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import type { DeviceStatus } from '../../../../shared/contract/devices.ts';
import { DisabledButton } from '../../../components/DisabledButton.tsx';
import { CameraTile } from '../../../viewer/CameraTile.tsx';
import { LiveView } from '../../../viewer/live-view.ts';
import type { Tuning } from '../tuning.ts';
import { type ToolProps, useBench } from './bench.tsx';
import { Collections } from './Collections.tsx';
import { CompareTool } from './CompareTool.tsx';
import { FocusTool } from './FocusTool.tsx';
import { LevelsTool } from './LevelsTool.tsx';
import { ProfileTool } from './ProfileTool.tsx';
import { RegionTool } from './RegionTool.tsx';
import './image.css';

const TOOLS = {
  levels: { icon: ChartArea, Tool: LevelsTool },
  focus: { icon: Focus, Tool: FocusTool },
  profile: { icon: ChartSpline, Tool: ProfileTool },
  region: { icon: Crop, Tool: RegionTool },
  compare: { icon: Columns2, Tool: CompareTool },
  record: { icon: Disc, Tool: Collections },
} satisfies Record<string, { icon: unknown; Tool(props: ToolProps): ReactNode }>;
type ToolName = keyof typeof TOOLS;

/** A camera's live image, with the tools that help to tune it. One is open at a time. */
export function ImageBench({ state, tuning }: { state: DeviceStatus; tuning: Tuning }): ReactNode {
  const { t } = useTranslation();
  const [view] = useState(() => new LiveView(state.id));
  const [open, setOpen] = useState<ToolName | null>(null);
  const { bench, over, beside } = useBench(view);
  const image = useStore(
    view.layout,
    (layout) => layout && `${layout.image.width} ${layout.image.height}`,
  );
  const Tool = open && (image || open === 'record') ? TOOLS[open].Tool : null;

  const buttons = (Object.keys(TOOLS) as ToolName[]).map((name) => {
    const Icon = TOOLS[name].icon;
    if (name === 'region' && !tuning.canSet('Width')) return null;
    const face = (
      <>
        <Icon />
        {t(`tools.${name}`)}
      </>
    );
    if (!image && name !== 'record') {
      return (
        <DisabledButton key={name} className="image-tool" reason={t('why.noImage')}>
          {face}
        </DisabledButton>
      );
    }
    return (
      <ToggleButton
        key={name}
        className="image-tool"
        isSelected={open === name}
        onChange={(on) => setOpen(on ? name : null)}
      >
        {face}
      </ToggleButton>
    );
  });
  return (
    <CameraTile
      device={state}
      view={view}
      over={over}
      beside={
        <>
          {beside}
          <div className="image-tools" role="toolbar" aria-label={t('tools.title')}>
            {buttons}
          </div>
        </>
      }
      // What was drawn on an image of another size means nothing on this one.
      below={
        Tool && (
          <Tool
            key={open === 'record' ? '' : image}
            bench={bench}
            tuning={tuning}
            onClose={() => setOpen(null)}
          />
        )
      }
    />
  );
}
