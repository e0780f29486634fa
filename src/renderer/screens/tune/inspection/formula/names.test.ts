import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFormula } from '../../../../../shared/formula/formula.ts';
import { shownFormula, storedFormula } from './names.ts';

const info = { measurements: [{ name: 'area', title: 'Area' }] };
const toolsNamed = (...names) => names.map((name, at) => ({ id: `blob-${at}`, name, info }));
const STORED =
  '{blob-0.area} + {blob-0#7.area} + {blob-1.area} + {gone.x} + {$gap} + length("{blob-0.area}")';

test("a formula is shown by its tools' names", () => {
  expect(shownFormula(toolsNamed('Pocket', 'Cap'), STORED)).toBe(
    '{Pocket › Area} + {Pocket #7 › Area} + {Cap › Area} + {gone.x} + {$gap} + length("{blob-0.area}")',
  );
});

test('whatever the tools are called, what is shown parses and is stored as it was', () => {
  const name = fc
    .array(fc.constantFrom('a', ' #7', ' › ', 'Area', '{', '}', '(', '"', '$', '\\', '.'), {
      minLength: 1,
      maxLength: 3,
    })
    .map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(name, name, (one, other) => {
      for (const tools of [toolsNamed(one, other), toolsNamed(one, `${one} #7`)]) {
        const shown = shownFormula(tools, STORED);
        expect(parseFormula(shown).names).toHaveLength(5);
        expect(storedFormula(tools, shown)).toBe(STORED);
      }
    }),
    { numRuns: 300 },
  );
});
