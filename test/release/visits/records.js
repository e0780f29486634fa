import { createHash } from 'node:crypto';
import { cpSync } from 'node:fs';
import { join } from 'node:path';

const VARYING = new Set(['time', 'cycleMs', 'since', 'raised', 'version']);

/** For what a visit brings about itself. Of times and new ids, only the type is kept. */
export function steady(value) {
  return JSON.parse(JSON.stringify(value), (key, field) => {
    const isResultId = ['id', 'resultId'].includes(key) && field > 0;
    return isResultId || VARYING.has(key) ? `a ${typeof field}` : field;
  });
}

export const digestOf = (bytes) => createHash('sha256').update(bytes).digest('hex');

export const keyed = (rows, key) => Object.fromEntries(rows.map((row) => [row[key], row]));

/** Each request with its status and answer. A file stands as its type and digest. */
export async function answersTo(station, requests) {
  const answers = {};
  for (const request of requests) {
    const { status, type, body } = await station.send(request);
    answers[request] = { status, body: Buffer.isBuffer(body) ? `${type} ${digestOf(body)}` : body };
  }
  return answers;
}

/** Gives the product a copy of the release's data folder, and installs packed extensions in it. */
export async function copyData({ product, fixtures }, ...extensions) {
  cpSync(join(fixtures, 'data'), product.dataFolder, { recursive: true });
  for (const name of extensions)
    await product.run('extension', 'install', join(fixtures, `${name}.tgz`));
}
