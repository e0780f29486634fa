import { closeSync, openSync, readdirSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../../test/scratch.ts';
import { DiskOutbox } from './outbox.ts';

const PAGE = 4096;

function open(file, capacity = 10_000) {
  const losses = [];
  const outbox = new DiskOutbox(file, capacity, {
    onLoss: ({ key }) => losses.push(key),
    onCaughtUp: () => undefined,
  });
  onTestFinished(() => outbox.close());
  return { outbox, losses };
}

function filled(count) {
  const file = join(scratchFolder(), 'outbox.db');
  const { outbox } = open(file);
  for (let number = 1; number <= count; number++) outbox.add(String(number).padEnd(200));
  outbox.close();
  return file;
}

/** Reads as the sender does, a few at a time. */
function readAll(outbox, from = 0) {
  const letters = outbox.after(from, 20);
  if (letters.length === 0) return [];
  return [...letters.map(({ payload }) => payload.trim()), ...readAll(outbox, letters.at(-1).id)];
}

test('whichever page is zeroed, the rest is saved in order and new messages get through', () => {
  const pages = statSync(filled(100)).size / PAGE;
  for (let page = 1; page < pages; page++) {
    const file = filled(100);
    const descriptor = openSync(file, 'r+');
    writeSync(descriptor, Buffer.alloc(PAGE), 0, PAGE, page * PAGE);
    closeSync(descriptor);

    const { outbox, losses } = open(file);
    outbox.add('101');
    const numbers = readAll(outbox).map(Number);
    expect(numbers).toEqual([...new Set(numbers)].sort((a, b) => a - b));
    expect([numbers.at(-1), losses]).toEqual([101, ['outbox.damaged']]);
    // The second page is the table's root, without which no row can be found.
    if (page > 1) expect(numbers.length).toBeGreaterThan(80);
    expect(readdirSync(dirname(file)).join()).toContain('outbox.db-damaged-');
  }
});

test('a file that is no database is set aside', () => {
  const file = join(scratchFolder(), 'outbox.db');
  writeFileSync(file, 'No database'.repeat(100));
  const { outbox, losses } = open(file);
  outbox.add('1');
  expect([readAll(outbox), losses]).toEqual([['1'], ['outbox.damaged']]);
});

test('a full outbox drops the oldest, which is a loss unless they have arrived', () => {
  const { outbox, losses } = open(join(scratchFolder(), 'outbox.db'), 2);
  for (const payload of ['1', '2']) outbox.add(payload);
  outbox.acknowledge(1);
  outbox.add('3');
  expect(losses).toEqual([]);
  outbox.add('4');
  expect([readAll(outbox), losses]).toEqual([['3', '4'], ['outbox.full']]);
});
