import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from '../../bin/pinned-node.js';
import { releases } from '../../test/release/releases.js';

/** Only test/release/make.js writes it, from the release itself. */
export const releasedListOf = (version) => join(packageFolder, 'api', `released-${version}.txt`);

const linesOf = (version) => readFileSync(releasedListOf(version), 'utf8').trim().split(/\r?\n/);

/** The lines of all releases. */
export const releasedLines = () => Object.keys(releases).flatMap(linesOf);

/** Names all that a release had and `surface` lacks. It is empty if nothing is gone. */
export function describeLosses(surface) {
  const present = new Set(surface);
  const paragraphs = Object.keys(releases).flatMap((version) => {
    const gone = linesOf(version).filter((line) => !present.has(line));
    if (gone.length === 0) return [];
    const heading = `Released in ${version}, and gone. Put it back, or keep a deprecated alias:`;
    return [heading, ...gone].join('\n  ');
  });
  return paragraphs.join('\n');
}
