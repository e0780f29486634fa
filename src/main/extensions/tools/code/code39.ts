import { fitsPattern } from './checks.ts';
import type { CodeParams } from './definition.ts';
import type { Code } from './zxing.ts';

/* Full ASCII, Code 32 and PZN have the bars of Code 39. Nothing in a label says which one it is. */

type Kind = Exclude<CodeParams['code39'], 'plain-first'>;

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
/** What each of the four shift characters makes of the letters A to Z. */
const SHIFTED: Record<string, string> = {
  $: String.fromCharCode(...Array.from(LETTERS, (_, at) => at + 1)),
  '+': LETTERS.toLowerCase(),
  '/': '!"#$%&\'()*+,-./0123456789:',
  '%': '\x1b\x1c\x1d\x1e\x1f;<=>?[\\]^_{|}~\x7f\0@`\x7f\x7f\x7f',
};

function fullAscii(plain: string): string | undefined {
  if (/[$+/%](?![A-Z])/.test(plain)) return undefined;
  return plain.replace(/([$+/%])([A-Z])/g, (_, shift: string, letter: string) =>
    SHIFTED[shift]!.charAt(LETTERS.indexOf(letter)),
  );
}

const BASE_32 = '0123456789BCDFGHJKLMNPQRSTUVWXYZ';

/** Six characters in base 32 stand for nine digits, of which the last is a check digit. */
function code32(plain: string): string | undefined {
  const values = Array.from(plain, (character) => BASE_32.indexOf(character));
  if (values.length !== 6 || values.includes(-1)) return undefined;
  const digits = String(values.reduce((sum, value) => 32 * sum + value)).padStart(9, '0');
  const sum = Array.from(digits.slice(0, 8), (digit, at) => Number(digit) * (1 + (at % 2))).reduce(
    (total, value) => total + (value % 10) + Math.floor(value / 10),
    0,
  );
  return digits.slice(8) === String(sum % 10) ? `A${digits}` : undefined;
}

/** A dash and eight digits, or seven in old ones, of which the last is a check digit. */
function pzn(plain: string): string | undefined {
  if (!/^-\d{7,8}$/.test(plain)) return undefined;
  const digits = Array.from(plain.slice(1).padStart(8, '0'), Number);
  const sum = digits.slice(0, 7).reduce((total, digit, at) => total + digit * (at + 1), 0);
  return sum % 11 === digits[7] ? plain : undefined;
}

const KINDS: Record<Kind, { symbology: string; textOf(plain: string): string | undefined }> = {
  plain: { symbology: 'Code 39', textOf: (plain) => plain },
  'full-ascii': { symbology: 'Code 39 Full ASCII', textOf: fullAscii },
  'code-32': { symbology: 'Code 32', textOf: code32 },
  pzn: { symbology: 'PZN', textOf: pzn },
};

function asKind(code: Code, kind: Kind): Code | undefined {
  const { symbology, textOf } = KINDS[kind];
  const text = textOf(code.text);
  return text === undefined ? undefined : { ...code, symbology, text };
}

/** The kinds whose texts a pattern spells out: an A and digits, or characters that plain Code 39 lacks. */
function kindsAskedFor(pattern: string): Kind[] {
  const syntax = /\\[dDsSwWbB]|\{\d+(,\d*)?\}|\(\?(<\w+>|<?[=!]|:)|(?<!\\)[()[\]|*?^]/g;
  const spelled = pattern.replace(syntax, '').replace(/\\(?=[.$+/%-])/g, '');
  const kinds: Kind[] = [];
  if (/(^|[(|^:])A\(?(\\?d|\d|\[\d|\.)/.test(pattern)) kinds.push('code-32');
  if (/[^0-9A-Z .$+/%-]/.test(spelled)) kinds.push('full-ascii');
  return kinds;
}

/**
 * A Code 39 as the chosen kind, or undefined if it is none of that kind. By default it is plain,
 * unless `match` refuses that text and spells out the text of another kind.
 */
export function withKindOf39(code: Code, { code39, match }: CodeParams): Code | undefined {
  if (code.symbology !== 'Code 39') return code;
  if (code39 !== 'plain-first') return asKind(code, code39);
  if (!match || fitsPattern(code.text, match)) return code;
  const others = kindsAskedFor(match).map((kind) => asKind(code, kind));
  return others.find((other) => other && fitsPattern(other.text, match)) ?? code;
}
