import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { StationError } from '../../shared/errors.ts';

/**
 * Asks on the terminal without showing what is typed, twice if `confirm` is set. Where the input is
 * a pipe or a file, its first line is the answer. `question` is bare: "Password".
 */
export async function askHidden(
  question: string,
  { confirm = false }: { confirm?: boolean } = {},
): Promise<string> {
  const terminal = process.stdin.isTTY === true;
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({
    input: process.stdin,
    output: nowhere,
    terminal,
    historySize: 0,
  });
  reader.on('SIGINT', () => reader.close());
  const lines = reader[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    if (terminal) process.stderr.write(`${prompt}: `);
    const { done, value } = await lines.next();
    if (terminal) process.stderr.write('\n');
    // PowerShell puts a byte-order mark in front of what it pipes.
    if (!done) return value.replace(/^\uFEFF/, '');
    if (terminal) throw new StationError('aborted', 'Cancelled. Nothing was changed.');
    throw new StationError(
      'invalid_input',
      'The input is empty. Pipe in a line, or use a terminal.',
    );
  };
  try {
    const answer = await ask(question.replace(/:\s*$/, ''));
    if (terminal && confirm && (await ask('Once more')) !== answer) {
      throw new StationError('invalid_input', 'The two entries differ. Nothing was changed.');
    }
    return answer;
  } finally {
    reader.close();
  }
}
