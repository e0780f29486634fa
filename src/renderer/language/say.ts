import { StationError } from '../../shared/errors.ts';
import type { Say } from '../../shared/texts.ts';

let translate: Say = (text) => text;

/** Translates what the station has worded in English: titles of fields, reasons, alarms and errors. */
export function say<Text extends string | null | undefined>(
  text: Text,
): Text extends string ? string : Text {
  return (typeof text === 'string' ? translate(text) : text) as never;
}

export function setTranslator(next: Say): void {
  translate = next;
}

export function translated({ code, message, fields }: StationError): StationError {
  return new StationError(code, say(message), {
    fields: fields.map((field) => ({ ...field, message: say(field.message) })),
  });
}
