import { t } from 'i18next';
import { createStore } from 'zustand';
import { shallow } from 'zustand/shallow';
import { type Unsubscribe, unsubscribeAll } from '../../shared/emitter.ts';
import { reasonOf, StationError } from '../../shared/errors.ts';
import type { FrameHeader } from '../../shared/frames.ts';
import { sameJson } from '../../shared/json.ts';
import { useConnection } from '../connection/connection.ts';
import { Feed, type Snapshot, type Wishes } from './feed.ts';
import { drawOverlay } from './overlay.ts';
import { Picture } from './picture.ts';
import { drawValues, LEAST_VALUE_SCALE } from './pixel-values.ts';
import {
  maxZoom,
  type Placement,
  type Point,
  panBy,
  place,
  requestFor,
  type Scene,
  type Size,
  type Viewport,
  WHOLE_IMAGE,
  zoomAt,
} from './viewport.ts';

/** What React shows about a view. Pixels are no part of it. */
export interface Readout {
  /** The painted frame's header, renewed only as often as a person can read it. */
  frame: FrameHeader | null;
  /** Canvas pixels for one image pixel. */
  scale: number;
  canZoomIn: boolean;
  canZoomOut: boolean;
  frozen: boolean;
  late: boolean;
  linked: boolean;
  error: string | null;
}

/** Where the image lies on the canvas, in CSS pixels. */
export interface Layout extends Placement {
  image: Size;
}

const READOUT_MS = 500;

/** Keeps a canvas showing a camera, through zooming, resizing and reconnections. */
export class LiveView {
  readonly readout = createStore<Readout>(() => ({
    frame: null,
    scale: 1,
    canZoomIn: false,
    canZoomOut: false,
    frozen: false,
    late: false,
    linked: true,
    error: null,
  }));
  readonly layout = createStore<Layout | null>(() => null);
  /** The header of each frame as it is painted, for what is drawn over it or measured in it. */
  readonly painted = createStore<FrameHeader | null>(() => null);
  #wishes: Wishes = {};
  readonly #deviceId: string;
  #outlastsCanvas: boolean;
  readonly #picture = new Picture();
  #canvas: HTMLCanvasElement | null = null;
  /** In device pixels. Null while the canvas is hidden. */
  #size: Size | null = null;
  #viewport: Viewport = WHOLE_IMAGE;
  #feed: Feed | null = null;
  #creditOwedTo: Feed | null = null;
  #paintDue = false;
  #patienceMs = Number.POSITIVE_INFINITY;
  /** On the page's own clock, which need not agree with the station's. */
  #freshAt = 0;

  /** With `outlastsCanvas` it goes on holding an image without a canvas, until `letGo`. */
  constructor(deviceId: string, { outlastsCanvas = false } = {}) {
    this.#deviceId = deviceId;
    this.#outlastsCanvas = outlastsCanvas;
  }

  /** Whether it has a frozen frame, or holds rejects. */
  get isHolding(): boolean {
    return this.readout.getState().frozen || this.#wishes.results?.holdRejects !== undefined;
  }

  letGo(): void {
    this.#outlastsCanvas = false;
    this.#follow();
  }

  attach(canvas: HTMLCanvasElement): Unsubscribe {
    this.#canvas = canvas;
    const resizing = new ResizeObserver(() => this.#measure());
    resizing.observe(canvas);
    const timer = setInterval(() => this.#tick(), READOUT_MS);
    return unsubscribeAll(
      useConnection.subscribe(() => this.#follow()),
      () => {
        clearInterval(timer);
        resizing.disconnect();
        this.#canvas = null;
        this.#size = null;
        this.#follow();
      },
    );
  }

  /** Sets how long a frame may be awaited. The wait starts anew when frames become due again. */
  expectFramesWithin(patienceMs: number): void {
    if (patienceMs < this.#patienceMs && !this.readout.getState().late) {
      this.#freshAt = performance.now();
    }
    this.#patienceMs = patienceMs;
  }

  wish(wishes: Wishes): void {
    this.#wishes = wishes;
    if (this.#feed) this.#follow();
    this.#schedulePaint();
  }

  /** `anchor` is in canvas pixels, and defaults to the middle. */
  zoomBy(factor: number, anchor?: Point): void {
    this.#move((scene) => {
      const middle = { x: scene.canvas.width / 2, y: scene.canvas.height / 2 };
      return zoomAt(this.#viewport, scene, anchor ?? middle, factor);
    });
  }

  panBy(shift: Point): void {
    this.#move((scene) => panBy(this.#viewport, scene, shift));
  }

  fit(): void {
    this.#move(() => WHOLE_IMAGE);
  }

  freeze(frozen: boolean): void {
    this.#feed?.freeze(frozen);
    this.#freshAt = performance.now();
    this.#report({ frozen, late: false, frame: this.#picture.header });
  }

  async snapshot(): Promise<Snapshot> {
    if (!this.#feed) throw new StationError('unavailable', t('connection.notSent'));
    return this.#feed.snapshot();
  }

  get #scene(): Scene | null {
    const { header } = this.#picture;
    if (!header || !this.#size) return null;
    return { canvas: this.#size, image: { width: header.imageWidth, height: header.imageHeight } };
  }

  #move(next: (scene: Scene) => Viewport): void {
    if (!this.#scene) return;
    this.#viewport = next(this.#scene);
    this.#schedulePaint();
  }

  #measure(): void {
    const width = Math.round((this.#canvas?.clientWidth ?? 0) * devicePixelRatio);
    const height = Math.round((this.#canvas?.clientHeight ?? 0) * devicePixelRatio);
    this.#size = width > 0 && height > 0 ? { width, height } : null;
    this.#follow();
    this.#paint();
  }

  /** A hidden view costs the station nothing, unless it has a frame to hold. */
  #follow(): void {
    const { frames } = useConnection.getState();
    const wanted = this.#size || (this.isHolding && (this.#canvas || this.#outlastsCanvas));
    const link = wanted ? frames : null;
    this.#report({ linked: frames !== null });
    if (link === (this.#feed?.link ?? null)) return;

    this.#feed?.close();
    this.#feed = null;
    this.#report({ frozen: false, error: null });
    if (!link) return;
    const feed: Feed = new Feed(link, this.#deviceId, {
      onFrame: (header, payload) => void this.#receive(feed, header, payload),
      onError: (error) => this.#report({ error: error.message }),
    });
    this.#feed = feed;
    this.#schedulePaint();
  }

  async #receive(feed: Feed, header: FrameHeader, payload: Uint8Array): Promise<void> {
    const before = this.#picture.header;
    try {
      await this.#picture.load(header, payload);
    } catch (error) {
      this.#report({ error: reasonOf(error) });
      feed.credit();
      return;
    }
    const resized =
      header.imageWidth !== before?.imageWidth || header.imageHeight !== before.imageHeight;
    if (resized) this.#viewport = WHOLE_IMAGE;
    if (resized || header.label !== before.label) this.#report({ frame: header });
    const isNew = header.sequence !== before?.sequence || header.capturedAt !== before.capturedAt;
    if (isNew) this.#freshAt = performance.now() - (header.waitedMs ?? header.ageMs);
    this.#report({ error: null, late: this.#isLate() });
    this.#creditOwedTo = feed;
    this.#schedulePaint();
  }

  #schedulePaint(): void {
    if (this.#paintDue) return;
    this.#paintDue = true;
    requestAnimationFrame(() => {
      this.#paintDue = false;
      this.#paint();
    });
  }

  #paint(): void {
    const [canvas, size, scene] = [this.#canvas, this.#size, this.#scene];
    const context = canvas?.getContext('2d');
    if (!canvas || !context || !size) return;
    if (canvas.width !== size.width) canvas.width = size.width;
    if (canvas.height !== size.height) canvas.height = size.height;

    if (scene) {
      const placement = place(this.#viewport, scene);
      context.clearRect(0, 0, size.width, size.height);
      this.#picture.draw(context, placement);
      drawValues(context, this.#picture.header, placement);
      drawOverlay(context, this.#picture.header?.overlay?.shapes ?? [], placement);
      this.#reportLayout(placement, scene.image);
      this.painted.setState(this.#picture.header, true);
      this.#report({
        scale: placement.scale,
        canZoomIn: this.#viewport.zoom < maxZoom(scene) * 0.999,
        canZoomOut: this.#viewport.zoom > 1,
      });
    }
    // The request goes first, so that the credit is spent on the region now shown.
    const { look, probe, results } = this.#wishes;
    const values = this.readout.getState().scale >= LEAST_VALUE_SCALE * devicePixelRatio;
    const request = requestFor(this.#viewport, size, scene?.image ?? null);
    this.#feed?.show({ ...request, look, results, probe: values ? { ...probe, values } : probe });
    this.#creditOwedTo?.credit();
    this.#creditOwedTo = null;
  }

  #reportLayout({ origin, scale }: Placement, image: Size): void {
    const ratio = devicePixelRatio;
    const next = {
      origin: { x: origin.x / ratio, y: origin.y / ratio },
      scale: scale / ratio,
      image,
    };
    if (!sameJson(next, this.layout.getState())) this.layout.setState(next, true);
  }

  #isLate(): boolean {
    if (this.readout.getState().frozen || !this.#picture.header || this.#picture.header.held)
      return false;
    return performance.now() - this.#freshAt > this.#patienceMs;
  }

  #tick(): void {
    this.#report({ frame: this.#picture.header, late: this.#isLate() });
  }

  #report(change: Partial<Readout>): void {
    this.readout.setState((now) => (shallow(now, { ...now, ...change }) ? now : change));
  }
}
