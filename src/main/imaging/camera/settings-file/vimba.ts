import { parseXml, XmlElement, type XmlError } from '@rgrove/parse-xml';
import { StationError } from '../../../../shared/errors.ts';
import { phrase } from '../../../../shared/phrase.ts';
import { type Assignment, type Script, type Selection, WORD } from './script.ts';

const TYPES = new Map<string | undefined, Assignment['type']>([
  ['Bool', 'boolean'],
  ['Enum', 'text'],
  ['String', 'text'],
]);

export function isVimba(text: string): boolean {
  return text.trimStart().startsWith('<') && /<(ModuleSettings|RemoteDevice)\b/.test(text);
}

/** Reads the camera's own features from a file of Vimba X. The rest there is its driver's. */
export function readVimba(text: string, name: string): Script {
  const cameras = camerasIn(rootOf(text, name));
  if (cameras.length > 1) {
    throw new StationError(
      'invalid_input',
      phrase(
        'settings-file.several-sets',
        '{name} holds several cameras or user sets. Save the present settings of one camera.',
        { name },
      ),
    );
  }
  const script = cameras.flatMap((camera) => assignmentsIn(camera, [], name));
  // The file is in alphabetical order, so a selector stands after what it selects.
  const isSelector = ({ name }: Assignment): boolean => name.endsWith('Selector');
  return [...script.filter(isSelector), ...script.filter((other) => !isSelector(other))];
}

function rootOf(text: string, name: string): XmlElement | null {
  try {
    return parseXml(text.trimStart()).root;
  } catch (error) {
    const blankLines = text.slice(0, text.indexOf('<')).split('\n').length - 1;
    const { line = 1, column = 1 } = error as Partial<XmlError>;
    throw new StationError(
      'invalid_input',
      phrase(
        'settings-file.bad-xml',
        '{name} is damaged or cut off: its XML breaks at line {line}, column {column}. Copy or save it again.',
        { name, line: line + blankLines, column },
      ),
    );
  }
}

function elementsIn({ children }: XmlElement): XmlElement[] {
  return children.filter((child) => child instanceof XmlElement);
}

function camerasIn(element: XmlElement | null): XmlElement[] {
  if (!element) return [];
  return element.name === 'RemoteDevice' ? [element] : elementsIn(element).flatMap(camerasIn);
}

function assignmentsIn(parent: XmlElement, selection: Selection, file: string): Script {
  return elementsIn(parent).flatMap((element): Script => {
    const isGroup = element.name === 'SelectorGroup';
    if (!isGroup && element.name !== 'Feature') return [];
    const { Name: name = '', Value: text, Type: type } = element.attributes;
    if (!WORD.test(name) || text === undefined || (isGroup && !WORD.test(text))) {
      throw new StationError(
        'invalid_input',
        phrase(
          'settings-file.bad-element',
          '{name} is damaged: the feature "{feature}" has no proper name or value.',
          { name: file, feature: name.slice(0, 90) },
        ),
      );
    }
    if (isGroup) return assignmentsIn(element, [...selection, [name, text]], file);
    return [{ name, text: text.trim(), selection, type: TYPES.get(type) }];
  });
}
