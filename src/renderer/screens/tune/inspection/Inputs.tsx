import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { parseReference } from '../../../../shared/references.ts';
import { IconButton } from '../../../components/Button.tsx';
import { say } from '../../../language/say.ts';
import { Fold } from './Fold.tsx';
import { askedInput, pick } from './picking.ts';
import { SourceList, titleOfSource } from './SourceList.tsx';
import type { ToolProps } from './setup.ts';
import { inputsInUse, referencesIn, sourcesFor, troubleWithInput } from './sources.ts';
import type { InputParam } from './tool-params.ts';

/** What a tool takes from earlier ones. */
export function Inputs(props: ToolProps): ReactNode {
  const { t } = useTranslation();
  const inputs = inputsInUse(props);
  if (inputs.length === 0) return null;
  return (
    <div className="field-group">
      <h3 className="overline">{t('inputs.title')}</h3>
      {inputs.map((param) => (
        <Input key={param.key} {...props} param={param} />
      ))}
    </div>
  );
}

function Input({ param, ...props }: ToolProps & { param: InputParam }): ReactNode {
  const { t } = useTranslation();
  const { setup, tool } = props;
  const chosen = referencesIn(props, param);
  const titleOf = (text: string): string => {
    const { toolId, place, output = text } = parseReference(text) ?? {};
    const source = setup.tools.find(({ id }) => id === toolId);
    if (!source) return t('setup.outputOfRemoved');
    const given = [...(source.info?.outputs ?? []), ...(source.info?.measurements ?? [])];
    const title = given.find(({ name }) => name === output)?.title ?? output;
    return titleOfSource({ tool: source, title }, place);
  };
  const takeOut = (at: number): void =>
    setup.set(['tools', tool.id, param.key], param.isList ? chosen.toSpliced(at, 1) : undefined);
  const trouble = chosen.map((text) => troubleWithInput(props, param, text)).find(Boolean);
  return (
    <Fold
      {...props}
      param={param.key}
      title={say(param.title)}
      summary={chosen.map(titleOf).join(', ') || t('inputs.none')}
      trouble={trouble && t(`inputs.troubles.${trouble}`)}
      isOpen={askedInput(props)?.key === param.key}
    >
      {param.description && <p className="caption">{say(param.description)}</p>}
      <SourceList
        sources={sourcesFor(props, param.accepts)}
        chosen={chosen}
        disabled={!setup.may}
        onPick={(reference) => pick(props, param, reference)}
      />
      {chosen.length > param.needed &&
        chosen.map((text, at) => (
          <div key={at} className="row">
            <span className="spread clipped">{titleOf(text)}</span>
            <IconButton
              icon={X}
              label={t('inputs.takeOut', { name: titleOf(text) })}
              disabledBecause={setup.whyNot}
              onPress={() => takeOut(at)}
            />
          </div>
        ))}
    </Fold>
  );
}
