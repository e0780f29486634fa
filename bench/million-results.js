// Times the Results screen's questions over a million results: npm run build && npx node bench/million-results.js
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { ServedStation } from '../e2e/station.ts';

/**
 * Starts a station that has this many results, one a second up to now, of which one in ten is a reject.
 * @param {ServedStation} station
 * @param {number} count
 */
export async function startWithResults(station, count) {
  await station.start();
  await station.api('POST', '/inspection/trigger', {});
  await station.api('POST', '/recipes/replay/activate', {});
  await station.stop();
  const database = new Database(join(station.dataFolder, 'results/results.db'));
  database.exec(`
    WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < ${count})
    INSERT INTO findings SELECT 100 + n, 100 + n, began - 1000 * (${count} - n), time - 1000 * (${count} - n), batch,
      recipe, revision, draft, device, inspection, n % 10 > 0, iif(n % 10, NULL, 'limit'), reason,
      iif(n % 10, NULL, n % 7), 'LOT' || n, cycle_ms, n, layout, readings
    FROM numbers, (SELECT * FROM findings ORDER BY length(readings) DESC LIMIT 1);
    INSERT INTO parts SELECT id, began, time, batch, recipe, pass, fault FROM findings WHERE id > 100;
    INSERT INTO terms SELECT DISTINCT fault,
      json_object('key', 'text', 'values', json_object('text', 'Fault ' || fault), 'text', 'Fault ' || fault), ${count + 100}
    FROM parts WHERE id > 100 AND NOT pass;
    UPDATE state SET value = json_set(value, '$.lastId', ${count + 100}) WHERE name = 'ledger'`);
  database.close();
  await station.start();
}

if (import.meta.main) {
  const station = new ServedStation();
  try {
    await startWithResults(station, 1_000_000);
    const middle = `${Date.now() - 500_000_000}-0`;
    const paths = [
      'results',
      `results?before=${middle}`,
      'results?verdict=fail&recipeId=flange',
      'results?code=LOT17X',
      'result-trend',
      'result-faults',
    ];
    for (const path of paths) {
      const times = [];
      for (let round = 0; round < 5; round++) {
        const start = performance.now();
        await station.api('GET', `/${path}`);
        times.push(performance.now() - start);
      }
      console.log(`${path}: ${times.sort((a, b) => a - b)[2].toFixed(0)} ms`);
    }
    const start = performance.now();
    const { size } = await station.api('POST', '/result-exports', {});
    console.log(
      `CSV: ${(size / 1e6).toFixed(0)} MB in ${((performance.now() - start) / 1000).toFixed(0)} s`,
    );
  } finally {
    await station.remove();
  }
}
