import { CommanderError } from 'commander';
import { reasonOf } from '../../shared/errors.ts';
import { buildProgram } from './program.ts';

async function main(): Promise<number> {
  try {
    await buildProgram().parseAsync();
    return Number(process.exitCode ?? 0);
  } catch (error) {
    // Commander has printed its message, the help or the version already.
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    console.error(reasonOf(error));
    return 1;
  }
}

// A reader such as `head` may leave early.
process.stdout.on('error', () => undefined);

// An abandoned device may still hold timers, so the process is ended once its output is out.
void main().then((code) => {
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
});
