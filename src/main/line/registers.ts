import { LONGEST_SENT_TEXT } from '../../shared/contract/inspection.ts';
import {
  controlBits,
  fromWord,
  handshakeErrors,
  statusBits,
  toWord,
} from '../../shared/contract/links.ts';
import { type Control, type Handshake, statusOf } from './handshake.ts';
import type { Line } from './line.ts';
import type { RegisterHandshake, RegisterRules } from './links.ts';
import type { HandshakeSession } from './session.ts';

/* The register map of docs/plc.md. */

type WordOrder = RegisterRules['wordOrder'];

const BEAT_MS = 500;
const INPUT_REGISTERS = 512;
const HEARTBEAT = 2;
const FIRST_MEASUREMENT = 16;
const MOST_MEASUREMENTS = 56;
const MOST_CODE_BYTES = 254;
/** The texts lie past the first 256 registers, whose unused ones released programs read as 0. */
const TEXT_COUNT = 256;
const FIRST_TEXT = 272;
const MOST_TEXTS = 8;
/** The first of them has the text's length. */
const REGISTERS_A_TEXT = 30;
/** Holding registers. */
const SENT_TEXT_LENGTH = 6;
const SENT_TEXT = 16;

function swapped(four: Buffer, order: WordOrder): Buffer {
  return order === 'high-first' ? four : Buffer.concat([four.subarray(2), four.subarray(0, 2)]);
}

/** A length that goes past the registers gives no text, as a part of one must not pass for the whole. */
function sentTextIn(holding: Buffer): string | undefined {
  const room = holding.subarray(2 * SENT_TEXT);
  const length = room.length > 0 ? holding.readUInt16BE(2 * SENT_TEXT_LENGTH) : 0;
  if (length === 0 || length > Math.min(room.length, LONGEST_SENT_TEXT)) return undefined;
  // A PLC with strings of a fixed length pads them with zeros.
  return room.toString('utf8', 0, length).replace(/\0+$/, '');
}

function controlIn(holding: Buffer, order: WordOrder): Control {
  return {
    ...fromWord(controlBits, holding.readUInt16BE(0)),
    recipe: holding.readUInt16BE(2),
    partId: swapped(holding.subarray(8, 12), order).readUInt32BE(),
    text: sentTextIn(holding),
  };
}

function inputRegisters(
  state: Handshake,
  station: { recipe: number; heartbeat: number },
  order: WordOrder,
): Buffer {
  const bytes = Buffer.alloc(2 * INPUT_REGISTERS);
  const word = (register: number, value: number): void =>
    void bytes.writeUInt16BE(value & 0xffff, 2 * register);
  const pair = (register: number, value: number, as: 'writeUInt32BE' | 'writeFloatBE'): void => {
    const four = Buffer.alloc(4);
    four[as](value);
    swapped(four, order).copy(bytes, 2 * register);
  };
  const { resultId = 0, partId, outputs = [], code, texts = [] } = state.shown ?? {};
  const measurements = outputs.slice(0, MOST_MEASUREMENTS);
  word(0, toWord(statusBits, statusOf(state)));
  word(1, station.recipe);
  word(HEARTBEAT, station.heartbeat);
  word(3, handshakeErrors[state.error]);
  pair(4, resultId % 2 ** 32, 'writeUInt32BE');
  pair(6, partId ?? 0, 'writeUInt32BE');
  word(8, measurements.length);
  word(9, Buffer.byteLength(code ?? ''));
  word(10, state.waiting.length);
  for (const [at, value] of measurements.entries())
    pair(FIRST_MEASUREMENT + 2 * at, value ?? Number.NaN, 'writeFloatBE');
  bytes.write(code ?? '', 2 * (FIRST_MEASUREMENT + 2 * measurements.length), MOST_CODE_BYTES);
  word(TEXT_COUNT, texts.length);
  for (const [at, { text }] of texts.slice(0, MOST_TEXTS).entries()) {
    const first = FIRST_TEXT + at * REGISTERS_A_TEXT;
    word(first, Buffer.byteLength(text));
    bytes.write(text, 2 * (first + 1), 2 * (REGISTERS_A_TEXT - 1));
  }
  return bytes;
}

export function registersOf(
  session: HandshakeSession,
  line: Line,
  order: WordOrder,
): RegisterHandshake {
  return {
    write: (registers, by) => session.write(controlIn(Buffer.from(registers), order), by),
    read() {
      const recipe = line.activeRecipe?.number ?? 0;
      const heartbeat = Math.floor(performance.now() / BEAT_MS);
      return inputRegisters(session.state, { recipe, heartbeat }, order);
    },
    lose: () => session.lose(),
  };
}
