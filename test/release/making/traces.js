import { readdirSync, readFileSync } from 'node:fs';
import { homedir, hostname, tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { gunzipSync } from 'node:zlib';
import yauzl from 'yauzl';

/** The file's bytes, and those of all that is packed in it. */
async function contentsOf(file) {
  const bytes = readFileSync(file);
  if (file.endsWith('.tgz')) return [gunzipSync(bytes)];
  if (!/\.sl(recipe|backup)$/.test(file)) return [bytes];
  const zip = await promisify(yauzl.fromBuffer)(bytes);
  const entries = [];
  zip.on('entry', (entry) => entries.push(entry));
  await new Promise((resolve) => zip.on('end', resolve));
  const open = promisify(zip.openReadStream.bind(zip));
  return [bytes, ...(await Promise.all(entries.map(async (entry) => buffer(await open(entry)))))];
}

/** Throws if a fixture names this machine or one of its folders. */
export async function refuseTraces(fixtures, checkout) {
  const folders = [checkout, fixtures, homedir(), tmpdir()].map((folder) => folder + sep);
  // A short name turns up by chance among other bytes, so it counts only where it stands alone.
  const host = `(?<=[\\s"':/@])${RegExp.escape(hostname())}(?=[\\s"':/.])`;
  const trace = new RegExp([...folders.map(RegExp.escape), host].join('|'));
  for (const entry of readdirSync(fixtures, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const contents = await contentsOf(join(entry.parentPath, entry.name));
    const found = trace.exec(Buffer.concat(contents).toString())?.[0];
    if (found) throw new Error(`${entry.name} holds "${found}", which belongs to this machine.`);
  }
}
