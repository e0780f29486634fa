import { GraduationCap } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { ToolOutcome } from '../../shared/contract/inspection.ts';
import type { StoredResult } from '../../shared/contract/results.ts';
import { valueAt } from '../../shared/json.ts';
import { useAction } from '../components/action.ts';
import { Button } from '../components/Button.tsx';
import { Confirm } from '../components/Dialog.tsx';
import { Note } from '../components/Note.tsx';
import { useWatch } from '../connection/watch.ts';
import { useFormat } from '../language/format.ts';
import { callUndoably } from '../screens/tune/steps.ts';
import { doubtfulScoreOf } from './doubt.ts';

/** Offers to teach a reject's image to each tool that rejected it and learns from good parts. */
export function FalseReject({ result }: { result: StoredResult }): ReactNode {
  const kinds = useWatch('inspection.tools', {}).value ?? [];
  const recipe = useWatch('recipes.get', { id: result.recipeId }).value;
  const params = recipe?.devices.find(({ id }) => id === result.deviceId)?.params;
  const learns = ({ id }: ToolOutcome): boolean =>
    kinds.some(
      (kind) => kind.keepsExamples && kind.type === valueAt(params, ['tools', id, 'type']),
    );
  const tools = result.tools.filter((tool) => !tool.pass && learns(tool));
  return tools.map((tool) => (
    <Offer key={tool.id} result={result} tool={tool} isNamed={tools.length > 1} />
  ));
}

interface OfferProps {
  result: StoredResult;
  tool: ToolOutcome;
  /** Whether the button says which tool it teaches. */
  isNamed: boolean;
}

function Offer({ result, tool, isNamed }: OfferProps): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const [isAsking, setAsking] = useState(false);
  const [added, setAdded] = useState<{ passes: boolean }>();
  const teach = async (): Promise<void> => {
    const { deviceId, id: resultId } = result;
    setAdded(await callUndoably('examples.accept', { deviceId, toolId: tool.id, resultId }));
  };
  const add = useAction(teach);
  const { name } = tool;
  const doubtful = doubtfulScoreOf(tool);
  if (added) return <Added name={name} passes={added.passes} isDoubtful={doubtful !== undefined} />;
  return (
    <>
      {add.error && <Note tone="error">{add.error.message}</Note>}
      <div className="result-marks">
        <Button
          icon={GraduationCap}
          disabledBecause={!result.hasImage && t('results.noImage')}
          isPending={add.busy}
          onPress={doubtful === undefined ? add.run : () => setAsking(true)}
        >
          {isNamed ? t('examples.wasGoodFor', { name }) : t('examples.wasGood')}
        </Button>
      </div>
      {isAsking && doubtful !== undefined && (
        <Confirm
          title={t('examples.reallyGood')}
          verb={t('examples.teachAnyway')}
          onConfirm={teach}
          onClose={() => setAsking(false)}
        >
          {t('examples.doubtful', { name, score: format.number(Math.round(doubtful)) })}
        </Confirm>
      )}
    </>
  );
}

interface AddedProps {
  name: string;
  passes: boolean;
  /** The part may well have been bad, so nobody is advised to make the tool pass it. */
  isDoubtful: boolean;
}

function Added({ name, passes, isDoubtful }: AddedProps): ReactNode {
  const { t } = useTranslation();
  return (
    <Note tone={passes && !isDoubtful ? 'info' : 'warning'}>
      <p>{t('examples.accepted', { name })}</p>
      <p>
        {t(passes ? 'examples.passesNow' : 'examples.stillRejects', { name })}{' '}
        {isDoubtful && t('examples.tryKnownBad')}
        {!isDoubtful && !passes && t('examples.teachMore')}
      </p>
    </Note>
  );
}
