import type { FeatureValue, SkippedSetting } from '../../../../shared/contract/cameras.ts';
import { READ_ONLY, skipped, sortOut, valueIn } from './left-out.ts';
import { nameAt, type Script } from './script.ts';
import { placeValues } from './selectors.ts';

/** Vimba X saves what a camera reports, too. These are the names that are known for that. */
const REPORTED = new RegExp(
  `^(${[
    'Device(ID|.*Name|.*Version.*|.*Number|.*Info|Temperature.*|ScanType|TLType|Firmware.*)',
    'FirmwareVer.*',
    'Sensor(Width|Height|Bits|Type|Pixel(Width|Height))',
    '(Width|Height)Max',
    '(NonImagePayload|Payload|Image|Pixel)Size',
    'PixelColorFilter',
    'AcquisitionFrameRateLimit',
    '.*Resulting.*',
    '.*Status(All)?',
    'Sync(In|Out)Levels',
    'Timestamp.*Value',
    'Event(?!Notification|Selector|sEnable).+',
  ].join('|')})$`,
);

export interface SettingsList {
  features: Record<string, FeatureValue>;
  skipped: SkippedSetting[];
}

/** What a file sets, as far as that can be told with no camera. */
export function listSettings(script: Script): SettingsList {
  const { kept, left } = sortOut(placeValues(script));
  const features = new Map<string, FeatureValue>();
  for (const value of kept.filter(({ selects }) => !selects)) {
    const name = nameAt(value.name, value.selection);
    if (REPORTED.test(value.name)) left.set(name, READ_ONLY);
    else features.set(name, valueIn(value));
  }
  return {
    features: Object.fromEntries(features),
    skipped: [...left].map(([name, omission]) => skipped(name, omission)),
  };
}
