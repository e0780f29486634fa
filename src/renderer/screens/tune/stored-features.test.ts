import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyChanges } from '../../../main/recipes/params-text.ts';
import { FeatureTree } from '../../../shared/features.ts';
import { featureChanges, featuresIn } from './stored-features.ts';

const tree = new FeatureTree([
  { name: 'ExposureTime', type: 'float', selectedBy: [] },
  { name: 'GainSelector', type: 'enumeration', selectedBy: [], selector: { usual: 'All' } },
  { name: 'Gain', type: 'float', selectedBy: ['GainSelector'] },
]);

test.each([
  ['a map', '{}', {}],
  ['a map with an old name', '{"features":{"ExposureTimeAbs":5,"Gain[All]":1}}', {}],
  ['a map with a selector', '{"features":{"GainSelector":"Red","Gain":2}}', {}],
  ['a map that ends in a selector', '{"features":{"GainSelector":"Red"}}', {}],
  ['an absent list', '{}', []],
  ['a list', '{"features":[["Gain",1],["GainSelector","Red"],["Gain",2],["Gain",3]]}', []],
])('in %s, setting and unsetting features changes those alone', (_, start, fallback) => {
  const field = { path: ['features'], default: fallback };
  const names = fc.constantFrom('ExposureTime', 'Gain', 'Gain[Red]', 'Gain[Blue]');
  const edit = fc.dictionary(names, fc.option(fc.nat(9), { nil: undefined }));
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 6 }), (edits) => {
      let text = start;
      const model = featuresIn(JSON.parse(text), field, tree);
      for (const values of edits) {
        text = applyChanges(text, featureChanges(JSON.parse(text), field, tree, values));
        for (const [name, value] of Object.entries(values)) {
          if (value === undefined) model.delete(name);
          else model.set(name, value);
        }
        expect(featuresIn(JSON.parse(text), field, tree)).toEqual(model);
      }
    }),
  );
});
