import { StationError } from '../../../shared/errors.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';

export const PART_MISSING = phrase('image.part-missing', 'part of it is missing');
export const GARBLED = phrase('image.garbled', 'its data is garbled');

export function damaged(kind: string, cause: Phrase): StationError {
  return new StationError(
    'invalid_input',
    phrase('image.lost-data', 'The {kind} image is damaged: {cause}.', { kind, cause }),
  );
}
