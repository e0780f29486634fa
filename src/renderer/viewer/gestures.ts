import type { Unsubscribe } from '../../shared/emitter.ts';
import type { LiveView } from './live-view.ts';
import type { Point } from './viewport.ts';

export const ZOOM_STEP = 1.5;
const DOUBLE_TAP_ZOOM = 3;
const DOUBLE_TAP_MS = 400;
/** In CSS pixels: how far a finger may wander within a tap, and between the two of a double tap. */
const TAP_SLOP = 10;
const DOUBLE_TAP_SLOP = 40;
const KEY_PAN = 80;
const WHEEL_PIXELS_TO_DOUBLE = 300;
const WHEEL_PIXELS_A_LINE = 33;

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** Zoom and pan by wheel, drag, pinch, double tap and keyboard. */
export function listenForGestures(canvas: HTMLCanvasElement, view: LiveView): Unsubscribe {
  const listening = new AbortController();
  const options = { signal: listening.signal, passive: false };
  const fingers = new Map<number, Point>();
  let pressedAt: Point | null = null;
  let lastTap: { at: Point; time: number } | null = null;

  const scaled = (length: number): number => length * devicePixelRatio;
  const pointOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, top } = canvas.getBoundingClientRect();
    return { x: scaled(clientX - left), y: scaled(clientY - top) };
  };

  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : WHEEL_PIXELS_A_LINE);
    view.zoomBy(2 ** (-pixels / WHEEL_PIXELS_TO_DOUBLE), pointOf(event));
  };

  const onDown = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, pointOf(event));
    pressedAt = fingers.size === 1 ? pointOf(event) : null;
  };

  const onMove = (event: PointerEvent): void => {
    const from = fingers.get(event.pointerId);
    if (!from) return;
    const to = pointOf(event);
    fingers.set(event.pointerId, to);
    if (pressedAt && distance(pressedAt, to) > scaled(TAP_SLOP)) pressedAt = null;

    const other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
    if (other && distance(from, other) > 0) {
      const middle = { x: (from.x + other.x) / 2, y: (from.y + other.y) / 2 };
      view.zoomBy(distance(to, other) / distance(from, other), middle);
    }
    view.panBy({ x: (to.x - from.x) / fingers.size, y: (to.y - from.y) / fingers.size });
  };

  const onUp = (event: PointerEvent): void => {
    if (!fingers.delete(event.pointerId)) return;
    const first = lastTap;
    lastTap = pressedAt && { at: pressedAt, time: event.timeStamp };
    if (!first || !lastTap || lastTap.time - first.time > DOUBLE_TAP_MS) return;
    if (distance(first.at, lastTap.at) > scaled(DOUBLE_TAP_SLOP)) return;
    if (view.readout.getState().canZoomOut) view.fit();
    else view.zoomBy(DOUBLE_TAP_ZOOM, lastTap.at);
    lastTap = null;
  };

  const pan = (x: number, y: number) => (): void =>
    view.panBy({ x: scaled(x * KEY_PAN), y: scaled(y * KEY_PAN) });
  const keys: Record<string, () => void> = {
    '+': () => view.zoomBy(ZOOM_STEP),
    '=': () => view.zoomBy(ZOOM_STEP),
    '-': () => view.zoomBy(1 / ZOOM_STEP),
    '0': () => view.fit(),
    ArrowLeft: pan(1, 0),
    ArrowRight: pan(-1, 0),
    ArrowUp: pan(0, 1),
    ArrowDown: pan(0, -1),
  };
  const onKey = (event: KeyboardEvent): void => {
    const act = keys[event.key];
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  };

  canvas.addEventListener('wheel', onWheel, options);
  canvas.addEventListener('pointerdown', onDown, options);
  canvas.addEventListener('pointermove', onMove, options);
  canvas.addEventListener('pointerup', onUp, options);
  canvas.addEventListener('pointercancel', (event) => fingers.delete(event.pointerId), options);
  canvas.addEventListener('keydown', onKey, options);
  return () => listening.abort();
}
