import { parseXml, XmlElement, type XmlError } from '@rgrove/parse-xml';
import { StationError } from '../../../shared/errors.ts';
import type { Json } from '../../../shared/json.ts';
import { phrase } from '../../../shared/phrase.ts';
import { parseDocument } from '../../core/files/document.ts';

/** The root, a matrix and its data. Nothing of a calibration lies deeper. */
const XML_LEVELS = 3;

function contentOf(element: XmlElement, levels: number): Json {
  if (levels === 0) return null;
  const children = element.children.filter((child) => child instanceof XmlElement);
  if (children.length > 0) {
    return Object.fromEntries(children.map((child) => [child.name, contentOf(child, levels - 1)]));
  }
  const text = element.text.trim();
  const numbers = text.split(/\s+/).map(Number);
  if (text === '' || numbers.some(Number.isNaN)) return text.replaceAll('"', '');
  return numbers.length === 1 ? (numbers[0] as number) : numbers;
}

function readXml(text: string, name: string): Json {
  try {
    const { root } = parseXml(text.trimStart());
    return root && contentOf(root, XML_LEVELS);
  } catch (error) {
    const { line = 1 } = error as Partial<XmlError>;
    const blankLines = text.slice(0, text.indexOf('<')).split('\n').length - 1;
    throw new StationError(
      'parse_failed',
      phrase(
        'calibration-file.bad-xml',
        '{name} is damaged or cut off: its XML breaks at line {line}.',
        {
          name,
          line: line + blankLines,
        },
      ),
    );
  }
}

/** Reads any of the three forms in which OpenCV stores data, and so plain YAML and JSON too. They are told apart by content. */
export function parseStorage(text: string, name: string): Json {
  if (/^\s*</.test(text)) return readXml(text, name);
  if (/^\s*(\{|\/[/*])/.test(text)) return parseDocument(text, 'json', name);
  // OpenCV's first line is not valid YAML, and ROS ends a printed message with the start of the next.
  const yaml = text
    .replace(/^%YAML.*$/m, '')
    .trimEnd()
    .replace(/\n---$/, '');
  return parseDocument(yaml, 'yaml', name);
}
