import { type Phrase, phrase } from '../../../sdk-worker.ts';
import type { CodeParams } from './definition.ts';
import { asGtin, type Gs1Name, gs1FieldsOf } from './gs1.ts';
import type { Code } from './zxing.ts';

export const fitsPattern = (text: string, pattern: string): boolean =>
  new RegExp(`^(?:${pattern})$`, 's').test(text);

interface Field {
  name: Gs1Name;
  mismatch: Phrase;
  /** What a user has written, as the code holds it. */
  coded?(written: string): string;
}

const FIELDS: Field[] = [
  { name: 'gtin', mismatch: phrase('tool.other-gtin', 'The GTIN does not match'), coded: asGtin },
  { name: 'lot', mismatch: phrase('tool.other-lot', 'The lot does not match') },
  {
    name: 'expiry',
    mismatch: phrase('tool.other-expiry', 'The expiry date does not match'),
    coded: (date) => date.replace(/^20(\d\d)-(\d\d)-(\d\d)$/, '$1$2$3'),
  },
  { name: 'serial', mismatch: phrase('tool.other-serial', 'The serial number does not match') },
];

/** A UPC is read as 13 digits, and printed as 12 or 8. */
function spellingsOf({ text, symbology, printed }: Code): string[] {
  if (!symbology.startsWith('UPC')) return [text];
  return [text, text.slice(1), ...(printed ? [printed] : [])];
}

/** Why this code is not the wanted one, if it is not. */
export function objectionTo(code: Code, params: CodeParams): Phrase | undefined {
  const { expect, match } = params;
  const texts = [expect, match, ...FIELDS.map(({ name }) => params[name])];
  // Mostly a variable that nobody has filled in yet.
  if (texts.includes('')) return phrase('tool.nothing-expected', 'The expected text is empty');
  const spellings = spellingsOf(code);
  const isExpected = expect === undefined || spellings.includes(expect);
  const fits = match === undefined || spellings.some((text) => fitsPattern(text, match));
  if (!isExpected || !fits) return phrase('tool.code-mismatch', 'The code does not match');
  const fields = gs1FieldsOf(code);
  return FIELDS.find(({ name, coded }) => {
    const wanted = params[name];
    return wanted !== undefined && fields[name] !== (coded?.(wanted) ?? wanted);
  })?.mismatch;
}
