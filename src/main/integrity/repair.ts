import { readFile, stat } from 'node:fs/promises';
import { writeDurably } from '../core/files/durable.ts';
import { decodeText } from '../core/files/text.ts';
import type { Category, Finding } from './findings.ts';

export interface Repair {
  file: string;
  before: string;
  after: string;
  fixed: Finding[];
  save(): Promise<void>;
}

const MARK = '\ufeff';

/** Works out the safe fixes of these categories. `left` is what remains to be done by hand. */
export async function planRepairs(
  findings: Finding[],
  categories: Category[],
): Promise<{ repairs: Repair[]; left: Finding[] }> {
  const fixable = findings.filter(({ edits, category }) => edits && categories.includes(category));
  const repairs: Repair[] = [];
  for (const [file, fixed] of Map.groupBy(fixable, (finding) => finding.file)) {
    const bytes = await readFile(file);
    const mark = bytes.toString().startsWith(MARK) ? MARK : '';
    const lineEnd = bytes.includes('\r\n') ? '\r\n' : '\n';
    const asSaved = (text: string): string => mark + text.replaceAll('\n', lineEnd);
    const before = decodeText(bytes, file);
    // In another encoding, or with mixed line ends, writing it back would change more than the fix.
    if (!bytes.equals(Buffer.from(asSaved(before)))) continue;
    const edits = new Map(
      fixed.flatMap(({ edits = [] }) => edits).map((edit) => [JSON.stringify(edit), edit]),
    );
    const after = [...edits.values()]
      .sort((a, b) => b.start - a.start || b.end - a.end)
      .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), before);
    repairs.push({
      file,
      before,
      after,
      fixed,
      save: async () => writeDurably(file, asSaved(after), (await stat(file)).mode),
    });
  }
  return {
    repairs,
    left: findings.filter((finding) => !repairs.some(({ fixed }) => fixed.includes(finding))),
  };
}
