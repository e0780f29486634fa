import sharp from 'sharp';
import { checkImageSize } from '../image.ts';
import { damaged, GARBLED, PART_MISSING } from './damage.ts';
import { CodedBits, type HuffmanTable, huffmanTable, nextMarker } from './jpeg-bits.ts';
import { type Band, LAST_COEFFICIENT, skipBand, skipSequentialBlock } from './jpeg-blocks.ts';

// libjpeg fills in what a file lacks. Its warnings cannot tell us so: it gives only the first, which
// may be about harmless padding, and none for a missing scan. So the blocks are counted here.

const MARKER = {
  progressive: 0xc2,
  huffmanTables: 0xc4,
  arithmetic: 0xc9,
  progressiveArithmetic: 0xca,
  firstRestart: 0xd0,
  start: 0xd8,
  end: 0xd9,
  scan: 0xda,
  restartInterval: 0xdd,
};
const FIRST_WITH_LENGTH = 0xc0;
/** Added to the number of a table for AC coefficients. */
const AC = 0x10;
const COEFFICIENTS = LAST_COEFFICIENT + 1;
const UNSENT = -1;

interface Component {
  id: number;
  /** Its blocks in each unit of an interleaved scan. */
  across: number;
  down: number;
  /** For each coefficient, how many low bits are still to come. */
  bitsDue: Int8Array;
  /** For each coefficient of each block of a progressive image, whether it is not zero. */
  isSet?: Uint8Array;
}

interface Frame {
  width: number;
  height: number;
  isProgressive: boolean;
  isArithmetic: boolean;
  components: Component[];
}

type Tables = Map<number, HuffmanTable>;

interface Scan extends Band {
  members: { component: Component; dc: HuffmanTable; ac: HuffmanTable }[];
}

let standardTables: Promise<Tables> | undefined;

/** Motion JPEG leaves out the tables of the standard, which an encoder uses unless it optimises. */
async function readStandardTables(): Promise<Tables> {
  const create = { width: 1, height: 1, channels: 3, background: 'red' } as const;
  const tables: Tables = new Map();
  walk(await sharp({ create }).jpeg({ optimiseCoding: false }).toBuffer(), tables);
  return tables;
}

export interface Checked {
  /** Where the data of a sequential image with arithmetic coding ends. Its blocks are not counted. */
  uncountedEnd?: number;
}

/** Rejects unless the file holds every block of its image. */
export async function checkJpeg(file: Buffer): Promise<Checked> {
  standardTables ??= readStandardTables();
  return walk(file, new Map(await standardTables));
}

function walk(file: Buffer, tables: Tables): Checked {
  let frame: Frame | undefined;
  let scansEnd = 0;
  let interval = 0;
  for (let at = nextMarker(file, 0); at + 4 <= file.length; at = nextMarker(file, at)) {
    const code = file.readUInt8(at + 1);
    if (code === MARKER.end) break;
    at += 2;
    if (code < FIRST_WITH_LENGTH || (code >= MARKER.firstRestart && code <= MARKER.start)) continue;
    const end = at + file.readUInt16BE(at);
    if (end > file.length) throw damaged('JPEG', PART_MISSING);
    const body = file.subarray(at + 2, end);
    at = end;
    if (code === MARKER.huffmanTables) addTables(body, tables);
    else if (code === MARKER.restartInterval) interval = body.readUInt16BE(0);
    else if (code <= MARKER.progressive || isArithmetic(code)) frame = frameOf(body, code);
    else if (code === MARKER.scan) {
      // Lossless coding, which is left to the decoder.
      if (!frame) return {};
      at = skipScan(file, at, frame, beginScan(body, frame, tables), interval);
      scansEnd = at;
    }
  }
  const isWhole = frame?.components.every(({ bitsDue }) => bitsDue.every((due) => due === 0));
  if (!isWhole) throw damaged('JPEG', PART_MISSING);
  return frame?.isArithmetic && !frame.isProgressive ? { uncountedEnd: scansEnd } : {};
}

function isArithmetic(code: number): boolean {
  return code === MARKER.arithmetic || code === MARKER.progressiveArithmetic;
}

function addTables(body: Buffer, tables: Tables): void {
  for (let at = 0; at + 17 <= body.length; ) {
    const counts = body.subarray(at + 1, at + 17);
    const end = counts.reduce((sum, count) => sum + count, at + 17);
    tables.set(body.readUInt8(at), huffmanTable(counts, body.subarray(at + 17, end)));
    at = end;
  }
}

function frameOf(body: Buffer, code: number): Frame {
  const height = body.readUInt16BE(1);
  const width = body.readUInt16BE(3);
  checkImageSize(width, height);
  const components = Array.from({ length: body.readUInt8(5) }, (_, index) => ({
    id: body.readUInt8(6 + 3 * index),
    across: body.readUInt8(7 + 3 * index) >> 4,
    down: body.readUInt8(7 + 3 * index) & 15,
    bitsDue: new Int8Array(COEFFICIENTS).fill(UNSENT),
  }));
  if (components.some(({ across, down }) => across * down === 0)) throw damaged('JPEG', GARBLED);
  const isProgressive = code === MARKER.progressive || code === MARKER.progressiveArithmetic;
  return { width, height, isProgressive, isArithmetic: isArithmetic(code), components };
}

/** Reads a scan's header, and notes in its components what it brings. */
function beginScan(body: Buffer, { components, isProgressive }: Frame, tables: Tables): Scan {
  const count = body.readUInt8(0);
  // Some cameras write nonsense here in a sequential image, where it has no meaning.
  const [first = 0, last = LAST_COEFFICIENT, precision = 0] = isProgressive
    ? body.subarray(1 + 2 * count)
    : [];
  const refines = precision >> 4 > 0;
  if (count === 0 || last > LAST_COEFFICIENT) throw damaged('JPEG', GARBLED);
  // Some cameras give all components one id.
  const left = new Set(components);
  const members = Array.from({ length: count }, (_, index) => {
    const component = [...left].find(({ id }) => id === body.readUInt8(1 + 2 * index));
    const numbers = body.readUInt8(2 + 2 * index);
    if (!component) throw damaged('JPEG', GARBLED);
    left.delete(component);
    const due = component.bitsDue.subarray(first, last + 1);
    const dueBefore = refines ? precision >> 4 : UNSENT;
    if (due.some((bits) => bits !== dueBefore)) throw damaged('JPEG', PART_MISSING);
    due.fill(precision & 15);
    const tableOf = (number: number): HuffmanTable =>
      tables.get(number) ?? new Uint16Array(2 ** 16);
    return { component, dc: tableOf(numbers >> 4), ac: tableOf(AC + (numbers & 15)) };
  });
  return { first, last, refines, members };
}

/** A unit is one block in a scan of one component, and else some blocks of each. */
function unitsOf({ width, height, components }: Frame, { members }: Scan): number {
  const only = members.length === 1 ? members[0]?.component : undefined;
  const along = (pixels: number, side: 'across' | 'down'): number => {
    const most = Math.max(...components.map((component) => component[side]));
    return Math.ceil((pixels * (only?.[side] ?? 1)) / (8 * most));
  };
  return along(width, 'across') * along(height, 'down');
}

/** Returns where the scan's data ends. */
function skipScan(file: Buffer, start: number, frame: Frame, scan: Scan, interval: number): number {
  const units = unitsOf(frame, scan);
  const step = interval || units;
  // Zeros are the code of a plain area only where they say that a block has ended.
  const mayBeBlank =
    frame.isProgressive || scan.members.some(({ ac }) => ((ac[0] as number) & 0xff) === 0);
  for (let at = start, index = 0; ; index++) {
    const end = nextMarker(file, at);
    const to = Math.min(units, (index + 1) * step);
    if (!frame.isArithmetic) {
      const bits = new CodedBits(file.subarray(at, end));
      skipUnits(bits, frame, scan, index * step, to);
      if ((!mayBeBlank && bits.hasBlank()) || !bits.endsInStep()) throw damaged('JPEG', GARBLED);
    }
    if (to === units) return end;
    if (file[end + 1] !== MARKER.firstRestart + (index % 8)) throw damaged('JPEG', PART_MISSING);
    at = end + 2;
  }
}

function skipUnits(bits: CodedBits, frame: Frame, scan: Scan, from: number, to: number): void {
  let emptyBlocks = 0;
  for (let unit = from; unit < to; unit++) {
    for (const { component, dc, ac } of scan.members) {
      const blocks = scan.members.length === 1 ? 1 : component.across * component.down;
      for (let block = 0; block < blocks; block++) {
        if (!frame.isProgressive) skipSequentialBlock(bits, dc, ac);
        else if (scan.first === 0) bits.skip(scan.refines ? 1 : bits.symbol(dc));
        else {
          component.isSet ??= new Uint8Array(COEFFICIENTS * unitsOf(frame, scan));
          const isSet = component.isSet.subarray(COEFFICIENTS * unit, COEFFICIENTS * (unit + 1));
          emptyBlocks = skipBand(bits, ac, scan, isSet, emptyBlocks);
        }
      }
    }
  }
  if (emptyBlocks > 0) throw damaged('JPEG', GARBLED);
}
