import { GraduationCap } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { ToolOutcome } from '../../shared/contract/inspection.ts';
import type { StoredResult } from '../../shared/contract/results.ts';
import { valueAt } from '../../shared/json.ts';
import { useAction } from '../components/action.ts';
import { Button } from '../components/Button.tsx';
import { Note } from '../components/Note.tsx';
import { useWatch } from '../connection/watch.ts';
import { callUndoably } from '../screens/tune/steps.ts';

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
  const [added, setAdded] = useState<{ passes: boolean }>();
  const add = useAction(async () => {
    const { deviceId, id: resultId } = result;
    setAdded(await callUndoably('examples.accept', { deviceId, toolId: tool.id, resultId }));
  });
  const { name } = tool;
  if (added)
    return (
      <Note tone={added.passes ? 'info' : 'warning'}>
        <p>{t('examples.accepted', { name })}</p>
        <p>{t(added.passes ? 'examples.passesNow' : 'examples.stillRejects', { name })}</p>
      </Note>
    );
  return (
    <>
      {add.error && <Note tone="error">{add.error.message}</Note>}
      <div className="result-marks">
        <Button
          icon={GraduationCap}
          disabledBecause={!result.hasImage && t('results.noImage')}
          isPending={add.busy}
          onPress={add.run}
        >
          {isNamed ? t('examples.wasGoodFor', { name }) : t('examples.wasGood')}
        </Button>
      </div>
    </>
  );
}
