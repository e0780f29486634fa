import { expect, test } from 'vitest';
import { visitSources } from '../../../test/sources.ts';

test("the shell opens no dialog or menu that holds the station's thread", () => {
  const called = new Set();
  visitSources('src/main/shell', (node) => called.add(node.callee?.property?.name));
  expect(called).toContain('setApplicationMenu');
  expect([...called].filter((name) => /^(show\w+Sync|showErrorBox|popup)$/.test(name))).toEqual([]);
});
