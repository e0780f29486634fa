import type { FeatureValue } from '../../../../sdk.ts';

type Setting = readonly [feature: string, value: FeatureValue];

/** Where a camera does not behave as most do. A row holds for every camera that has its feature or model. */
interface Quirk {
  /** Who is known for it. */
  makers: string;
  source: string;
  /** `AcquisitionFrameRate` is in force only with this setting. */
  rateNeeds?: Setting;
  /** Its name for `ResultingFrameRate`. */
  tellsRateAs?: string;
  /** With these values of `TriggerSource` it runs by itself, though `TriggerMode` is on. */
  runsFreeWith?: string[];
  /** Pixels of these formats come high byte first: always from these models, or with this setting. */
  highByteFirst?: { formats: RegExp; models?: RegExp; setting?: Setting };
}

/** The sources speak of Mono16. Bayer16 is taken to go the same way. */
const SIXTEEN_BITS = /^(Mono|Bayer[RGB]{2})16$/;
const TWO_BYTES = /^(Mono|Bayer[RGB]{2})1[0246]$/;

const QUIRKS: Quirk[] = [
  {
    makers: 'Basler and most others. Point Grey calls it AcquisitionFrameRateEnabled',
    source: "arv_camera_set_frame_rate_enable in Aravis's src/arvcamera.c",
    rateNeeds: ['AcquisitionFrameRateEnable', true],
  },
  {
    makers: 'Point Grey',
    source: "arv_camera_set_frame_rate in Aravis's src/arvcamera.c",
    rateNeeds: ['AcquisitionFrameRateAuto', 'Off'],
  },
  {
    makers: "Daheng. Allied Vision's feature of this name is set to Basic, and is left alone",
    source: "Programs on Daheng's Galaxy SDK, which set GX_ENUM_ACQUISITION_FRAME_RATE_MODE first",
    rateNeeds: ['AcquisitionFrameRateMode', 'On'],
  },
  {
    makers: 'Daheng',
    source: "GX_FLOAT_CURRENT_ACQUISITION_FRAME_RATE of Daheng's Galaxy SDK",
    tellsRateAs: 'CurrentAcquisitionFrameRate',
  },
  {
    makers: 'Point Grey, on which pgrPixelBigEndian then has no effect',
    source: 'Issue 921 of AravisProject/aravis on GitHub, and its pull request 924',
    highByteFirst: { formats: SIXTEEN_BITS, models: /\bBFLY-PGE-(31S4M|14S2C)\b/ },
  },
  {
    makers: 'Point Grey',
    source: "The feature's text in a Point Grey camera's description",
    highByteFirst: { formats: SIXTEEN_BITS, setting: ['pgrPixelBigEndian', true] },
  },
  {
    makers: "Point Grey, as the Blackfly's manual names it",
    source: 'Issue 921 of AravisProject/aravis on GitHub',
    highByteFirst: { formats: SIXTEEN_BITS, setting: ['PixelBigEndian', true] },
  },
  {
    makers: 'Older GigE Vision cameras',
    source: "The feature's text in FLIR's Spinnaker headers",
    highByteFirst: { formats: TWO_BYTES, setting: ['GevSCPSBigEndian', true] },
  },
  {
    makers: 'FLIR, The Imaging Source and others',
    source: "The feature's text in FLIR's Spinnaker headers",
    highByteFirst: { formats: TWO_BYTES, setting: ['DeviceStreamChannelEndianness', 'Big'] },
  },
  {
    makers: "Allied Vision's GigE cameras",
    source:
      "The trigger modes in the launch file of ROS's avt_vimba_camera, and Vimba X's settings files",
    runsFreeWith: ['Freerun', 'FixedRate'],
  },
];

export const FREE_RUNNING_SOURCES: string[] = QUIRKS.flatMap((quirk) => quirk.runsFreeWith ?? []);

export const RATE_SWITCHES: Setting[] = QUIRKS.flatMap(({ rateNeeds }) =>
  rateNeeds ? [rateNeeds] : [],
);
export const RESULTING_RATE_NAMES: string[] = QUIRKS.flatMap((quirk) => quirk.tellsRateAs ?? []);

const BYTE_ORDERS = QUIRKS.flatMap((quirk) => quirk.highByteFirst ?? []);

export function setsByteOrder(feature: string): boolean {
  return BYTE_ORDERS.some(({ setting }) => setting?.[0] === feature);
}

/** Asks the camera once, and returns whether it sends a pixel format with the high byte first. */
export function findByteOrder(
  held: (feature: string) => FeatureValue | undefined,
): (format: string) => boolean {
  const model = String(held('DeviceModelName') ?? '');
  const rules = BYTE_ORDERS.filter(
    ({ models, setting }) => models?.test(model) || (setting && held(setting[0]) === setting[1]),
  );
  return (format) => rules.some(({ formats }) => formats.test(format));
}

export function hasTwoBytes(format: string): boolean {
  return TWO_BYTES.test(format);
}
