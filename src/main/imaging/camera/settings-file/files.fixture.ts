import { MAGIC } from './persistence.ts';

/** A file as a viewer saves it. In each line, spaces stand for tabs. */
export function pfs(...lines) {
  const header = [`# ${MAGIC}`, '# GenApi persistence file (version 3.1.0)', '# Device = Test'];
  return `${[...header, ...lines.map((line) => line.replaceAll(' ', '\t'))].join('\n')}\n`;
}
