import { type Phrase, phrase } from '../../sdk.ts';

/** By the key of the failure's phrase, or of one within it. The first that fits is given. */
const BY_CAUSE: [keys: RegExp, advice: Phrase][] = [
  [
    /^(replay|collection)\./,
    phrase(
      'advice.camera-files',
      'Put its images back, or have an engineer choose another folder or collection on the Tune screen.',
    ),
  ],
  [
    /^url-camera\.(check-login|unknown-login)$/,
    phrase(
      'advice.camera-login',
      'The camera does not let the station in. Have an engineer check its user and password on the Tune screen.',
    ),
  ],
  [
    /^url-camera\.(refused|status|redirects|unknown-host|web-page|cached|empty-stream|unreadable|too-large)$/,
    phrase(
      'advice.camera-address',
      'The station gets no usable image from that address. Check that the camera has finished starting, or have an engineer check the address on the Tune screen.',
    ),
  ],
  [
    /^(camera\.shared|genicam\.(none-chosen|wrong-serial))$/,
    phrase('advice.camera-choice', 'Have an engineer choose its camera on the Tune screen.'),
  ],
  [
    /^genicam\.(controlled-elsewhere|taken)$/,
    phrase(
      'advice.camera-taken',
      'Close any other program that uses the camera. It connects again by itself.',
    ),
  ],
  [
    /^genicam\.library-/,
    phrase('advice.camera-library', 'Have a technician install the library that is named.'),
  ],
  [
    /^genicam\.usb-/,
    phrase(
      'advice.camera-usb',
      'Have a technician give the station access to the camera, as the message says.',
    ),
  ],
  [
    /^genicam\.(subnet-|no-frames)/,
    phrase(
      'advice.camera-network',
      "Have a technician check the station's network settings, as the message says.",
    ),
  ],
];

const OTHERWISE = phrase(
  'advice.camera-lost',
  'Check its power, its cable and its settings. It connects again by itself.',
);

function keysIn({ key, values }: Phrase): string[] {
  const inner = Object.values(values).filter((value) => typeof value === 'object');
  return [key, ...inner.flatMap(keysIn)];
}

/** What to do about a camera that has failed for this reason. */
export function cameraAdvice(reason: Phrase | undefined): Phrase {
  const keys = reason ? keysIn(reason) : [];
  return BY_CAUSE.find(([cause]) => keys.some((key) => cause.test(key)))?.[1] ?? OTHERWISE;
}
