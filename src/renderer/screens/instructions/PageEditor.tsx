import { ImagePlus, Save } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { create } from 'zustand';
import { INSTRUCTIONS, type Page } from '../../../shared/contract/pages.ts';
import type { RecipeDetail } from '../../../shared/contract/recipes.ts';
import { reasonOf } from '../../../shared/errors.ts';
import { valueAt } from '../../../shared/json.ts';
import { useAction } from '../../components/action.ts';
import { Button } from '../../components/Button.tsx';
import { Check } from '../../components/Check.tsx';
import { Confirm } from '../../components/Dialog.tsx';
import { chooseFiles } from '../../components/files.ts';
import { Select } from '../../components/Inputs.tsx';
import { Keyboard } from '../../components/Keyboard.tsx';
import { Note } from '../../components/Note.tsx';
import { Pending } from '../../components/Placeholder.tsx';
import { announceFailure } from '../../components/Toasts.tsx';
import { callStation } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { nameOfLanguage } from '../../language/translation.ts';
import { PageView } from '../../pages/PageView.tsx';
import { holderIn, putFile, starterText } from './saving.ts';

interface Writing {
  name: string;
  lang: string;
  text: string;
  /** The file's text when the edit began. */
  base: string | null;
}

/** By recipe. What has been typed outlasts a look at another screen, a sign-out and a PLC's switch. */
export const useUnsaved = create<Record<string, Writing | undefined>>(() => ({}));

const PREVIEW_AFTER_MS = 250;

/** The last page that could be rendered stays while the text is faulty. */
function usePreview(
  name: string,
  lang: string,
  text: string | undefined,
): { page?: Page | undefined; problem?: string } {
  const [preview, setPreview] = useState<ReturnType<typeof usePreview>>({});
  useEffect(() => {
    if (text === undefined) return;
    let isWanted = true;
    const timer = setTimeout(() => {
      callStation('instructions.preview', { name, lang, text }).then(
        (page) => isWanted && setPreview({ page }),
        (error) => isWanted && setPreview(({ page }) => ({ page, problem: reasonOf(error) })),
      );
    }, PREVIEW_AFTER_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [name, lang, text]);
  return preview;
}

interface Props {
  recipe: RecipeDetail;
  name: string;
  onClose(): void;
}

export function PageEditor({ recipe, name, onClose }: Props): ReactNode {
  const { t, i18n } = useTranslation();
  const unsaved = useUnsaved((all) => all[recipe.id]);
  const [lang, setLang] = useState(unsaved?.lang ?? i18n.language);
  const languages = useWatch('languages.list', {}).value;
  const { value: source, error } = useWatch('instructions.source', { name, lang });
  // A new translation starts from the page in the station's language.
  const model = useWatch('instructions.source', { name, lang: languages?.default ?? lang }).value;
  const text =
    unsaved?.text ?? (source && model && (source.text ?? model.text ?? starterText(recipe.title)));
  const { page, problem } = usePreview(name, lang, text);
  const box = useRef<HTMLTextAreaElement>(null);
  const [leaving, setLeaving] = useState(false);
  const [isOverwriting, setOverwriting] = useState(false);

  const base = unsaved ? unsaved.base : (source?.text ?? null);
  const write = (now: string): void =>
    useUnsaved.setState({ [recipe.id]: { name, lang, base, text: now } });
  const close = async (): Promise<void> => {
    useUnsaved.setState({ [recipe.id]: undefined });
    onClose();
  };
  const store = (): Promise<void> =>
    putFile(recipe, new File([text ?? ''], source?.path ?? '')).then(close);
  const save = useAction(async () => {
    await callStation('instructions.preview', { name, lang, text: text ?? '' });
    if ((await callStation('instructions.source', { name, lang })).text === base) await store();
    else setOverwriting(true);
  });
  const addPicture = async (file: File): Promise<void> => {
    const fileName = file.name.replaceAll(/[^\p{L}\p{N}._-]+/gu, '-');
    await putFile(recipe, new File([file], fileName));
    const { value = '', selectionEnd = 0 } = box.current ?? {};
    const body = /^body\s*=\s*('''|""")(.*?)\1/dms.exec(value)?.indices?.[2] ?? [0, value.length];
    const at = selectionEnd > body[0] && selectionEnd <= body[1] ? selectionEnd : body[1];
    write(
      `${value.slice(0, at)}\n![${fileName.replace(/\.\w+$/, '')}](${fileName})\n${value.slice(at)}`,
    );
  };
  const params = recipe.devices.find(({ type }) => type === INSTRUCTIONS)?.params;
  const askToConfirm = async (value: boolean): Promise<unknown> =>
    callStation('draft.editDevice', {
      deviceId: await holderIn(recipe),
      changes: [{ path: ['confirm_changeover'], value }],
    });

  if (text === undefined) return <Pending error={error} />;
  const trouble =
    problem ?? (save.error?.code === 'parse_failed' ? undefined : save.error?.message);
  return (
    <>
      <div className="row">
        <Select
          label={t('instructions.language')}
          value={lang}
          disabled={unsaved !== undefined}
          options={(languages?.codes ?? [lang]).map(
            (code) => [code, nameOfLanguage(code)] as const,
          )}
          onChange={setLang}
        />
        <Button
          icon={ImagePlus}
          onPress={() =>
            chooseFiles(
              '.png,.jpg,.jpeg,.webp,.gif,.svg',
              false,
              ([file]) => file && addPicture(file).catch(announceFailure),
            )
          }
        >
          {t('instructions.addPicture')}
        </Button>
        <span className="spread" />
        <Button onPress={() => (unsaved ? setLeaving(true) : onClose())}>{t('app.cancel')}</Button>
        <Button look="primary" icon={Save} isPending={save.busy} onPress={save.run}>
          {t('instructions.save')}
        </Button>
      </div>
      <div className="instructions page-editor">
        <div className="sheet">
          <div className="box">
            <textarea
              ref={box}
              aria-label={t('instructions.text')}
              spellCheck={false}
              value={text}
              onChange={({ target }) => write(target.value)}
            />
          </div>
          <Check
            isSelected={valueAt(params, ['confirm_changeover']) === true}
            onChange={(on) => askToConfirm(on).catch(announceFailure)}
          >
            {t('instructions.askToConfirm')}
          </Check>
        </div>
        <section className="panel sheet" aria-label={t('instructions.preview')}>
          {trouble && <Note tone="error">{trouble}</Note>}
          {page ? <PageView page={page} /> : !trouble && <Pending />}
        </section>
      </div>
      <Keyboard multiline />
      {leaving && (
        <Confirm
          title={t('instructions.leaveTitle')}
          verb={t('draft.discard')}
          onConfirm={close}
          onClose={() => setLeaving(false)}
        >
          {t('instructions.leaveHint')}
        </Confirm>
      )}
      {isOverwriting && (
        <Confirm
          title={t('instructions.conflictTitle')}
          verb={t('instructions.overwrite')}
          onConfirm={store}
          onClose={() => setOverwriting(false)}
        >
          {t('instructions.conflictHint')}
        </Confirm>
      )}
    </>
  );
}
