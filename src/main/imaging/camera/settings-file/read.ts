import { StationError } from '../../../../shared/errors.ts';
import { phrase } from '../../../../shared/phrase.ts';
import { decodeText } from '../../../core/files/text.ts';
import { isPersistence, readPersistence } from './persistence.ts';
import type { Script } from './script.ts';
import { isVimba, readVimba } from './vimba.ts';

/** Reads a file that a vendor's viewer has saved. Its content tells its kind, not its ending. */
export function readScript(bytes: Uint8Array, name: string): Script {
  const text = decodeText(bytes, name);
  if (text.trim() === '') {
    throw new StationError(
      'invalid_input',
      phrase('settings-file.blank', '{name} is empty. Copy or save it again.', { name }),
    );
  }
  const read = isVimba(text) ? readVimba : isPersistence(text) && readPersistence;
  if (!read) {
    throw new StationError(
      'invalid_input',
      phrase(
        'settings-file.unknown',
        '{name} is not a file of camera settings. Save one in pylon (.pfs), MVS (.mfs or .ini), Galaxy (.txt) or Vimba X (.xml).',
        { name },
      ),
    );
  }
  const script = read(text, name);
  if (script.length > 0) return script;
  throw new StationError(
    'invalid_input',
    phrase(
      'settings-file.empty',
      '{name} holds no feature of a camera. It may be cut off. Save it again while the camera is open.',
      { name },
    ),
  );
}
