import { z } from 'zod';
import type { Shape } from './areas.ts';
import type { ErrorBody } from './errors.ts';
import type { Phrase } from './phrase.ts';

/** In pixels of the full image, from its top left. */
export const Region = z.strictObject({
  x: z.int().min(0),
  y: z.int().min(0),
  width: z.int().min(1),
  height: z.int().min(1),
});
export type Region = z.infer<typeof Region>;

const Pixel = Region.pick({ x: true, y: true });
export const Line = z.strictObject({ from: Pixel, to: Pixel });
export type Line = z.infer<typeof Line>;

/** How the pixels are shown. It changes nothing that is measured or saved. */
export const Look = z.strictObject({
  /** The sample values that show as black and as white. */
  range: z
    .tuple([z.int().min(0), z.int().max(65_535)])
    .refine(([black, white]) => black < white, 'Black must be below white')
    .optional(),
  markClipped: z.boolean().optional(),
});
export type Look = z.infer<typeof Look>;

/** What to measure, at full size and depth, in each frame that is sent. */
export const Probe = z.strictObject({
  /** Null is the whole image. */
  area: Region.nullable().optional(),
  line: Line.optional(),
  /** The value of each pixel shown, while they are no more than `MAX_VALUES`. */
  values: z.boolean().optional(),
});
export type Probe = z.infer<typeof Probe>;

export interface AreaMeasures {
  /** One a channel, each of 256 bins over the format's range. */
  histograms: number[][];
  mean: number;
  min: number;
  max: number;
  /** The shares of the samples that are black, and that are in the top bin. */
  clippedLow: number;
  clippedHigh: number;
  /** Higher is sharper. It compares only within one scene. */
  focus: number;
}

export interface Measures {
  area?: AreaMeasures | undefined;
  /** One row of values a channel. */
  profile?: number[][] | undefined;
  /** The samples of the header's region, row by row. */
  values?: number[] | undefined;
}

/** What an inspection found in the very frame that it comes with. */
export interface Overlay {
  pass: boolean;
  reason: string | null;
  reasonPhrase?: Phrase | undefined;
  shapes: Shape[];
}

export const MAX_VALUES = 4096;
export const MAX_VIEW_SIDE = 4096;

/** Chosen by the viewer. One link carries many views. */
const view = z.int();
const side = z.int().min(1).max(MAX_VIEW_SIDE);

/** What a viewer sends on the frames channel, as JSON text. */
export const ViewerMessage = z.discriminatedUnion('op', [
  /**
   * Opens a view with credit for one frame, or changes it. The region is cut to the image (null is
   * all of it) and scaled down, never up, to fit width and height. After a change the current frame
   * is sent again as soon as there is credit. A view outlasts its device's restarts.
   */
  z.strictObject({
    op: z.literal('view'),
    view,
    deviceId: z.string(),
    region: Region.nullable(),
    width: side,
    height: side,
    look: Look.optional(),
    probe: Probe.optional(),
    /**
     * Shows each inspected frame with its overlay for a moment, in place of the live ones. With
     * `holdRejects`, a reject stays until that number changes.
     */
    results: z.strictObject({ holdRejects: z.int().optional() }).optional(),
  }),
  /** Gives credit for one more frame. Send it when the last one has been painted. */
  z.strictObject({ op: z.literal('credit'), view }),
  /** Holds the frame last sent to this view, at full size, or lets go of it. */
  z.strictObject({ op: z.literal('freeze'), view, frozen: z.boolean() }),
  /** Asks for the frame last sent to this view as a PNG, at full size and depth. */
  z.strictObject({ op: z.literal('snapshot'), view }),
  z.strictObject({ op: z.literal('close'), view }),
  /** Gives this link the rights of a sign-in's token or an API token. Null gives them up. */
  z.strictObject({ op: z.literal('authorize'), token: z.string().nullable() }),
]);
export type ViewerMessage = z.infer<typeof ViewerMessage>;

export interface FrameHeader {
  kind: 'frame';
  view: number;
  /** Rises with each frame of the camera. The same frame comes again when the view changes. */
  sequence: number;
  /** Milliseconds since 1970 by the station's clock, and how old the frame was when sent. */
  capturedAt: number;
  ageMs: number;
  /** How long the station had held it by then. Unlike its age, this is without the camera's latency. */
  waitedMs?: number;
  imageWidth: number;
  imageHeight: number;
  /** The camera's own format, such as `Mono8`. */
  pixelFormat: string;
  /** Of a sample of the full image. */
  bits: number;
  /** What the frame shows, such as a file's name. */
  label?: string;
  /** The part of the image that the payload shows, and the payload's size in pixels. */
  region: Region;
  width: number;
  height: number;
  encoding: 'gray8' | 'rgb8' | 'jpeg';
  /** Frames that this view was not sent since it opened, not counting those while it was frozen. */
  skipped: number;
  /** The rate at which the camera delivers, once two frames have come. */
  cameraFps: number | null;
  measures?: Measures | undefined;
  overlay?: Overlay | undefined;
  /** Whether the view is holding this reject. */
  held?: boolean;
}

export type PacketHeader =
  | FrameHeader
  | { kind: 'snapshot'; view: number; capturedAt: number }
  /** `view` is null where the fault is the link's. An error uses no credit. */
  | { kind: 'error'; view: number | null; op: ViewerMessage['op'] | null; error: ErrorBody };

/** What the station sends: the header's length as a little-endian u32, the header as JSON, the payload. */
export function encodePacket(
  header: PacketHeader,
  payload: Uint8Array = new Uint8Array(),
): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(header));
  const packet = new Uint8Array(4 + json.length + payload.length);
  new DataView(packet.buffer).setUint32(0, json.length, true);
  packet.set(json, 4);
  packet.set(payload, 4 + json.length);
  return packet;
}

export function decodePacket(packet: Uint8Array): { header: PacketHeader; payload: Uint8Array } {
  const end = 4 + new DataView(packet.buffer, packet.byteOffset).getUint32(0, true);
  const header: PacketHeader = JSON.parse(new TextDecoder().decode(packet.subarray(4, end)));
  return { header, payload: packet.subarray(end) };
}
