import { isObject } from '../../../shared/json.ts';

// Node's own IPC carries bytes only in V8's serialisation, which an older V8 may refuse to read,
// and Electron's V8 is not the pinned Node's. So a message is a count of parts, the parts' lengths
// (all little-endian u32), its JSON, and the byte arrays that the JSON refers to.

const BYTES = '$bytes';

/** The chunks to write, in order. Byte arrays are not copied. */
export function encodeMessage(message: unknown): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  const withoutBytes = (value: unknown): unknown => {
    if (value instanceof Uint8Array) return { [BYTES]: arrays.push(value) };
    if (Array.isArray(value)) return value.map(withoutBytes);
    if (!isObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([k, item]) => [k, withoutBytes(item)]));
  };
  const parts = [Buffer.from(JSON.stringify(withoutBytes(message))), ...arrays];
  const head = Buffer.alloc(4 + 4 * parts.length);
  head.writeUInt32LE(parts.length);
  for (const [index, { length }] of parts.entries()) head.writeUInt32LE(length, 4 + 4 * index);
  return [head, ...parts];
}

/** Returns `reuse` to say that it has kept none of the message's bytes. */
type Listener = (message: unknown) => unknown;

/** Returns the function to feed with chunks, however they were cut. Each byte is copied once. */
export function messageReader(onMessage: Listener): (chunk: Uint8Array) => void {
  const fields = readFields(onMessage);
  let field = fields.next().value;
  let filled = 0;
  return (chunk) => {
    let rest = chunk;
    while (rest.length > 0 || filled === field.length) {
      const taken = rest.subarray(0, field.length - filled);
      field.set(taken, filled);
      filled += taken.length;
      rest = rest.subarray(taken.length);
      if (filled < field.length) return;
      field = fields.next().value;
      filled = 0;
    }
  };
}

/** Yields each array that is to be filled next. */
function* readFields(onMessage: Listener): Generator<Uint8Array, never> {
  // New memory for each frame of a camera would keep the garbage collector busy.
  let spare: Uint8Array[] = [];
  for (;;) {
    const count = Buffer.alloc(4);
    yield count;
    const lengths = Buffer.alloc(4 * count.readUInt32LE());
    yield lengths;
    const parts: Uint8Array[] = [];
    for (let at = 0; at < lengths.length; at += 4) {
      const [length, earlier] = [lengths.readUInt32LE(at), spare[parts.length]];
      const part = earlier?.length === length ? earlier : new Uint8Array(length);
      parts.push(part);
      yield part;
    }
    const withBytes = (_key: string, value: unknown): unknown =>
      isObject(value) && typeof value[BYTES] === 'number' ? parts[value[BYTES]] : value;
    const message = JSON.parse(new TextDecoder().decode(parts[0]), withBytes);
    spare = onMessage(message) === 'reuse' ? parts : [];
  }
}
