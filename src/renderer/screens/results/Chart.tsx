import { type ReactNode, useEffect, useRef, useState } from 'react';
import UPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { useTheme } from '../../frame/theme.ts';

export type Colour = (token: string) => string;

interface Props {
  label: string;
  data: UPlot.AlignedData;
  /** Asked once, and again for another theme. */
  optionsOf(colour: Colour): Omit<UPlot.Options, 'width' | 'height'>;
  /** Gets the place in the data that is nearest to a tap. */
  onPick?(index: number): void;
}

/** Fills its room, in the theme's colours. */
export function Chart({ label, data, optionsOf, onPick }: Props): ReactNode {
  const theme = useTheme();
  const room = useRef<HTMLDivElement>(null);
  const latest = useRef({ optionsOf, onPick });
  latest.current = { optionsOf, onPick };
  const [plot, setPlot] = useState<UPlot>();
  useEffect(() => {
    const element = room.current as HTMLDivElement;
    const colour: Colour = (token) => getComputedStyle(element).getPropertyValue(token);
    const { axes = [], ...options } = latest.current.optionsOf(colour);
    const lines = { stroke: colour('--line'), width: 1 };
    const axis = {
      stroke: colour('--text-soft'),
      font: '12px "Inter Variable"',
      grid: lines,
      ticks: lines,
    };
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const made = new UPlot(
      {
        legend: { show: false },
        cursor: { y: false, drag: { x: false } },
        ...options,
        ...size(),
        axes: axes.map((own) => ({ ...axis, ...own })),
      },
      [],
      element,
    );
    made.over.addEventListener('click', ({ offsetX }) =>
      latest.current.onPick?.(made.posToIdx(offsetX)),
    );
    const resizing = new ResizeObserver(() => made.setSize(size()));
    resizing.observe(element);
    setPlot(made);
    return () => {
      resizing.disconnect();
      made.destroy();
    };
  }, [theme]);
  useEffect(() => plot?.setData(data), [plot, data]);
  return <div ref={room} className="chart" role="img" aria-label={label} />;
}
