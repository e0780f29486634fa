import { StationError } from '../../../../shared/errors.ts';
import { type Phrase, phrase } from '../../../../shared/phrase.ts';
import { type Assignment, type Script, type Selection, WORD } from './script.ts';

/** GenApi begins every file with this. */
export const MAGIC = '{05D8C294-F295-4dfb-9D01-096BD04049F4}';
const HEADER = /^[ \t]*#[ \t]*(\{05D8C294-|GenApi persistence file)/im;
/** It marks a file that holds each of a camera's user sets in a section. */
const SEVERAL_SETS = /^#[ \t]*\{4709CB3C-/im;
/** A viewer names the camera, and ends its last line. A person who types a file may do neither. */
const SAVED_BY_VIEWER = /^# Device = /m;
/** Galaxy rules its files with lines in angle brackets. */
const NO_SETTING = /^(#|<|$)/;
const LINE = /^([A-Za-z]\w{0,89})[ \t]+(?:\{([^}]*)\}[ \t]+)?(.*)$/;
const REMARK = /(?<=^\S+)\s+#.*/;
const DECIMAL_COMMA = /^[-+]?[\d.]+,[\d.,]+(e[-+]?\d+)?$/i;

const refusal = (why: Phrase): StationError => new StationError('invalid_input', why);

export function isPersistence(text: string): boolean {
  return HEADER.test(text) || SEVERAL_SETS.test(text);
}

/** Reads a GenApi persistence file, as pylon, MVS and Galaxy save it. `name` is the file's. */
export function readPersistence(text: string, name: string): Script {
  if (SEVERAL_SETS.test(text)) {
    throw refusal(
      phrase(
        'settings-file.several-sets',
        '{name} holds several cameras or user sets. Save the present settings of one camera.',
        { name },
      ),
    );
  }
  const lines = text.split('\n');
  const header = lines.findIndex((line) => HEADER.test(line));
  const last = lines.at(-1) ?? '';
  if (SAVED_BY_VIEWER.test(text) && last.trim() !== '' && !isSurelyWhole(last, lines)) {
    throw refusal(
      phrase(
        'settings-file.cut',
        '{name} seems cut off: it ends in the middle of line {line}. Copy or save it again. If that line is whole, add a line break after it.',
        { name, line: lines.length },
      ),
    );
  }
  return lines.flatMap((line, at) =>
    at < header || NO_SETTING.test(line.trim()) ? [] : assignmentIn(line, { name, line: at + 1 }),
  );
}

/** A number may have lost digits. A word that the same feature had before has lost nothing. */
function isSurelyWhole(last: string, lines: string[]): boolean {
  return /\s[A-Za-z]\w*\s*$/.test(last) && lines.indexOf(last) < lines.length - 1;
}

function assignmentIn(line: string, place: { name: string; line: number }): Assignment {
  const [, name, inline, rest = ''] = LINE.exec(line.trimStart()) ?? [];
  const selection = inline === undefined ? undefined : selectionIn(inline);
  const text = rest.trim().replace(REMARK, '');
  if (!name || selection === null || text.startsWith('{')) {
    throw refusal(
      phrase(
        'settings-file.bad-line',
        '{name}, line {line}, is not a feature, a tab and a value. The file is damaged or cut off.',
        place,
      ),
    );
  }
  if (DECIMAL_COMMA.test(text)) {
    throw refusal(
      phrase(
        'settings-file.comma',
        '{name}, line {line}: write {value} with a decimal point and no comma.',
        { ...place, value: text },
      ),
    );
  }
  return selection ? { name, text, selection } : { name, text };
}

/** Of `LUTSelector=Red<TAB>LUTIndex=3`. Null if it is anything else. */
function selectionIn(inline: string): Selection | null {
  const pairs = inline
    .trim()
    .split(/[\s,;]+/)
    .map((pair) => pair.split('='));
  const isSound = pairs.every((pair) => pair.length === 2 && pair.every((word) => WORD.test(word)));
  return isSound ? (pairs as Selection) : null;
}
