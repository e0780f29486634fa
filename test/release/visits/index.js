// A visit works a product on the fixtures and returns a record of what it answered. The release's
// records are kept, and today's are compared with them.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Product } from '../product.js';
import { scaffold, urlCamera } from './cameras.js';
import { exchange } from './exchange.js';
import { gate } from './gate.js';
import { modbus } from './modbus.js';
import { mqtt } from './mqtt.js';
import { results } from './results.js';
import { backup, store } from './store.js';

export const visits = { store, results, backup, exchange, urlCamera, scaffold, gate, modbus, mqtt };

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** `checkout` is the built product, and `fixtures` the folder of one release. */
export async function recordVisit(name, checkout, fixtures) {
  const dataFolder = mkdtempSync(join(tmpdir(), 'sightline-release-'));
  try {
    const product = new Product(checkout, dataFolder);
    const record = await visits[name]({
      product,
      fixtures,
      facts: readJson(fixtures, 'facts.json'),
    });
    return JSON.parse(JSON.stringify(record));
  } finally {
    rmSync(dataFolder, { recursive: true, force: true });
  }
}
