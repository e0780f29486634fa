import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import { type ToolInfo, ToolJob } from '../../../../shared/contract/inspection.ts';
import { referenceText } from '../../../../shared/references.ts';
import { Dialog } from '../../../components/Dialog.tsx';
import { say } from '../../../language/say.ts';
import { toggled } from './picking.ts';
import { SourceList } from './SourceList.tsx';
import type { Setup } from './setup.ts';
import { sourcesOf } from './sources.ts';
import { addTool } from './tool-edits.ts';
import { type InputParam, inputParamsOf } from './tool-params.ts';

const HEADINGS = [...ToolJob.options, 'other'] as const;

/** A kind of tool that has been chosen, with the inputs given so far, by their keys. */
interface Wish {
  kind: ToolInfo;
  given: Record<string, string[]>;
}

/** The station takes no tool without the inputs that have no default. */
const lackedBy = ({ kind, given }: Wish): InputParam | undefined =>
  inputParamsOf(kind.schema).find(({ key, needed }) => (given[key]?.length ?? 0) < needed);

/** The kinds of tools by the job that they do. */
export function AddTool({ setup, onClose }: { setup: Setup; onClose(): void }): ReactNode {
  const { t } = useTranslation();
  const [wish, setWish] = useState<Wish>();
  const proceed = (next: Wish): void => {
    if (lackedBy(next)) {
      setWish(next);
      return;
    }
    const params = inputParamsOf(next.kind.schema).flatMap(({ key, isList }) => {
      const references = next.given[key];
      return references ? [[key, isList ? references : references[0]]] : [];
    });
    addTool(setup, next.kind, Object.fromEntries(params));
    onClose();
  };

  const lacked = wish && lackedBy(wish);
  if (wish && lacked) {
    const chosen = wish.given[lacked.key] ?? [];
    const inUse = setup.tools.filter(({ enabled }) => enabled);
    return (
      <Dialog title={`${say(wish.kind.title)}: ${say(lacked.title)}`} onClose={onClose}>
        <div className="tool-list">
          {lacked.needed > 1 && (
            <p role="status">
              {t('inputs.chosenOf', { chosen: chosen.length, needed: lacked.needed })}
            </p>
          )}
          <SourceList
            sources={inUse.flatMap((tool) => sourcesOf({ setup, tool }, lacked.accepts))}
            chosen={chosen}
            onPick={(reference) => {
              const references = toggled(chosen, referenceText(reference));
              proceed({ ...wish, given: { ...wish.given, [lacked.key]: references } });
            }}
          />
        </div>
      </Dialog>
    );
  }
  const kindsFor = (heading: string): ToolInfo[] =>
    setup.kinds.filter(({ job = 'other' }) => job === heading);
  return (
    <Dialog title={t('setup.add')} size="widest" onClose={onClose}>
      <div className="tool-jobs">
        {HEADINGS.filter((job) => kindsFor(job).length > 0).map((job) => (
          <div key={job} className="tool-list">
            <h3 className="overline">{t(`setup.jobs.${job}`)}</h3>
            {kindsFor(job).map((kind) => (
              <Button
                key={kind.type}
                className="option"
                onPress={() => proceed({ kind, given: {} })}
              >
                <span className="spread">
                  <strong>{say(kind.title)}</strong>
                  <span className="caption">{say(kind.description)}</span>
                </span>
                <Plus />
              </Button>
            ))}
          </div>
        ))}
      </div>
    </Dialog>
  );
}
