import { isIP } from 'node:net';
import { isObject, type Json } from '../../../shared/json.ts';
import { passwordsIn } from '../config/masking.ts';
import { guessType, type Leaf } from '../config/tree.ts';

function textsIn(value: Json): string[] {
  if (typeof value === 'string') return [value];
  if (Array.isArray(value)) return value.flatMap(textsIn);
  return isObject(value) ? Object.values(value).flatMap(textsIn) : [];
}

/** To mask a number, an address or a short word wherever it occurs would garble every message. */
function isOrdinary(filled: string, texts: string[]): boolean {
  return (
    typeof guessType(filled) !== 'string' ||
    /^\p{L}{1,9}$/u.test(filled) ||
    isIP(filled.replace(/:\d+$/, '')) !== 0 ||
    filled.includes('://') ||
    texts.some((text) => URL.parse(text)?.host.includes(filled.toLowerCase()))
  );
}

/**
 * The texts of a setting that no message may repeat. Where nothing says what a setting means, or
 * it is a URL, whatever a `${NAME}` has put into it may be a password, whatever the name.
 */
export function passwordsOf(leaf: Leaf, kind: 'secret' | 'known' | 'unknown'): string[] {
  const texts = textsIn(leaf.text ?? leaf.value);
  const placed = texts.flatMap(passwordsIn);
  const isOpaque = kind !== 'known' || texts.some((text) => text.includes('://'));
  const filled = isOpaque ? (leaf.filled ?? []).filter((text) => !isOrdinary(text, texts)) : [];
  return [...(kind === 'secret' ? texts : []), ...placed, ...filled];
}
