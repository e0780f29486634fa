import {
  createContext,
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
  use,
  useRef,
} from 'react';
import { useStore } from 'zustand';
import type { Layout, LiveView } from '../live-view.ts';
import type { Point } from '../viewport.ts';
import './shapes.css';

const LayoutContext = createContext<Layout | null>(null);

/** A drawing over a view. Its shapes are in the image's pixels, and follow its zoom. */
export function Stage({ view, children }: { view: LiveView; children: ReactNode }): ReactNode {
  const layout = useStore(view.layout);
  if (!layout) return null;
  return (
    // biome-ignore lint/a11y/noSvgWithoutTitle: its handles have the names
    <svg
      className="drawing"
      onWheel={(event) => passToCanvas(event.currentTarget, event.nativeEvent)}
    >
      <LayoutContext value={layout}>{children}</LayoutContext>
    </svg>
  );
}

function passToCanvas(stage: Element, event: WheelEvent): void {
  stage.closest('.viewer')?.querySelector('canvas')?.dispatchEvent(new WheelEvent('wheel', event));
}

export function useLayout(): Layout & { toScreen(point: Point): Point } {
  const layout = use(LayoutContext) as Layout;
  const { origin, scale } = layout;
  return {
    ...layout,
    toScreen: ({ x, y }) => ({ x: origin.x + x * scale, y: origin.y + y * scale }),
  };
}

/** Called at the press, with its place. What it returns hears how far the pointer has moved since. */
export type Grab = (at: Point) => (shift: Point) => void;

const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

interface DragProps {
  onPointerDown(event: PointerEvent<SVGElement>): void;
  onPointerMove(event: PointerEvent): void;
  onLostPointerCapture(): void;
  onKeyDown(event: KeyboardEvent): void;
}

/** Dragging by mouse, finger and arrow keys, in the image's pixels. */
export function useDrag(grab: Grab): DragProps {
  const { origin, scale } = useLayout();
  const drag = useRef<{ from: Point; move(shift: Point): void } | null>(null);
  return {
    onPointerDown(event) {
      const box = event.currentTarget.ownerSVGElement?.getBoundingClientRect();
      if (event.button !== 0 || !box) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      const from = { x: event.clientX, y: event.clientY };
      const at = { x: (from.x - box.x - origin.x) / scale, y: (from.y - box.y - origin.y) / scale };
      drag.current = { from, move: grab(at) };
    },
    onPointerMove({ clientX, clientY }) {
      if (!drag.current) return;
      const { from, move } = drag.current;
      move({ x: (clientX - from.x) / scale, y: (clientY - from.y) / scale });
    },
    onLostPointerCapture() {
      drag.current = null;
    },
    onKeyDown(event) {
      const way = ARROWS[event.key];
      if (!way) return;
      event.preventDefault();
      const step = event.shiftKey ? 10 : 1;
      grab({ x: 0, y: 0 })({ x: way.x * step, y: way.y * step });
    },
  };
}
