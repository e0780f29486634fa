import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findOnPath } from '../../../../../scripts/browser.js';
import { skipUnless } from '../../../../../test/outside.ts';
import { loadAravis } from './helper/aravis.ts';

/** A library that has nothing of Aravis but its version. */
function libraryOf(version, skip) {
  skipUnless(process.platform === 'linux' && findOnPath('gcc'), 'gcc is not installed', skip);
  const folder = mkdtempSync(join(tmpdir(), 'sightline-aravis-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const input = ['major', 'minor', 'micro']
    .map(
      (part, at) => `unsigned arv_get_${part}_version(void) { return ${version.split('.')[at]}; }`,
    )
    .join('\n');
  const file = join(folder, 'libaravis.so');
  execFileSync('gcc', ['-shared', '-fPIC', '-x', 'c', '-o', file, '-'], { input });
  return file;
}

test.for(['0.10.0', '0.9.1', '1.8.30'])(
  'Aravis %s is refused by its version',
  (version, { skip }) => {
    const library = libraryOf(version, skip);
    expect(() => loadAravis(library)).toThrow(
      `This is Aravis ${version}, which Sightline cannot use.`,
    );
  },
);

test('a library of the 0.8 series is refused only for what it lacks', ({ skip }) => {
  const library = libraryOf('0.8.35', skip);
  expect(() => loadAravis(library)).toThrow('This one lacks');
});
