import i18next from 'i18next';
import { expect, test } from 'vitest';
import { en } from '../../language/en.ts';
import { checkedVersion } from './checked-draft.ts';
import { Edits } from './edits.ts';

await i18next.init({ lng: 'en', resources: { en: { translation: en } } });

/** A draft whose first check runs `meanwhile`. It logs the versions that are checked and asked about. */
function drafted(meanwhile = (_) => undefined) {
  const recipe = { id: 'part', version: 1, hasDraft: true };
  const state = { recipe, refused: [], log: [] };
  const edits = new Edits({ write: async () => recipe.version++, catchUp: async () => undefined });
  state.edit = () => edits.submit({ deviceId: 'd', key: 'gain', value: 1, changes: [] });
  state.commit = () =>
    checkedVersion(
      { edits, read: async () => ({ ...recipe }), refused: () => state.refused },
      {
        async find() {
          const checked = recipe.version;
          state.log.push(`check ${checked}`);
          if (state.log.length === 1) meanwhile(state);
          return checked;
        },
        async accepts(_, checked) {
          state.log.push(`ask ${checked}`);
          return true;
        },
      },
    );
  return state;
}

test('an edit from here during the check is checked too, and only then asked about', async () => {
  const draft = drafted(({ edit }) => edit());
  expect(await draft.commit()).toBe(2);
  expect(draft.log).toEqual(['check 1', 'check 2', 'ask 2']);
});

test('any other change during the check stops the commit, and blames nobody', async () => {
  await expect(drafted(({ recipe }) => recipe.version++).commit()).rejects.toThrow(
    'the draft was changed while it was being checked',
  );
  const discarded = drafted(({ recipe }) => Object.assign(recipe, { hasDraft: false }));
  await expect(discarded.commit()).rejects.toThrow('no changes are left');
});

test('a refused value stops the commit and is named, whether it came before the check or during it', async () => {
  const before = drafted();
  before.refused.push('Exposure');
  await expect(before.commit()).rejects.toThrow('Exposure');
  expect(before.log).toEqual([]);
  await expect(drafted(({ refused }) => refused.push('Gain')).commit()).rejects.toThrow('Gain');
});
