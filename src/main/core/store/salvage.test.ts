import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { leavesOf, zeroPage } from '../../../../test/damage.ts';
import { scratchFolder } from '../../../../test/scratch.ts';
import { salvageTables } from './salvage.ts';

const TABLE = 'CREATE TABLE notes (id INTEGER PRIMARY KEY, text TEXT NOT NULL) STRICT';

function filled(idOf = (count) => count) {
  const file = join(scratchFolder(), 'notes.db');
  const database = new Database(file);
  database.pragma('journal_mode = WAL');
  database.exec(TABLE);
  const insert = database.prepare('INSERT INTO notes VALUES (?, ?)');
  database.transaction(() => {
    for (let count = 1; count <= 1000; count++) insert.run(idOf(count), 'A note. '.repeat(20));
  })();
  database.close();
  return { file, leaves: leavesOf(file, 'notes') };
}
const salvaged = (file) =>
  salvageTables(file, new Database(':memory:').exec(TABLE), ['notes', 'missing']);

test.for([
  ['dense', (count) => count],
  ['sparse', (count) => count * 1e9],
])('with %s ids, only the rows of the bad pages are lost', ([, idOf]) => {
  const { file, leaves } = filled(idOf);
  const bad = [leaves[0], leaves[7], leaves[9], leaves[10], leaves.at(-1)];
  for (const { page } of bad) zeroPage(file, page);
  expect(salvaged(file)).toBe(bad.reduce((left, { rows }) => left - rows, 1000));
});

test('a file that was cut short gives the rows before the cut', () => {
  const { file, leaves } = filled();
  truncateSync(file, (leaves.at(-1).page - 1) * 4096);
  expect(salvaged(file)).toBe(1000 - leaves.at(-1).rows);
});

test('a file without its first page gives nothing, and no error', () => {
  const { file } = filled();
  zeroPage(file, 1);
  expect(salvaged(file)).toBe(0);
});
