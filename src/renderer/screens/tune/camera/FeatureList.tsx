import { Fragment, type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { FeatureNode } from '../../../../shared/contract/cameras.ts';
import type { FeatureTree } from '../../../../shared/features.ts';
import { Button } from '../../../components/Button.tsx';
import { Confirm } from '../../../components/Dialog.tsx';
import { announce } from '../../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../../connection/calls.ts';
import { useWatch } from '../../../connection/watch.ts';
import { FieldRow } from '../../../form/FieldRow.tsx';
import { fieldOfFeature } from '../../../form/fields.ts';
import { say } from '../../../language/say.ts';
import type { Tuning } from '../tuning.ts';
import { FeatureRow } from './FeatureRow.tsx';

interface Props {
  tuning: Tuning;
  tree: FeatureTree;
}

/** Features under their selectors. A selector only chooses which value is shown, and is not stored. */
export function FeatureList({ nodes, ...props }: Props & { nodes: FeatureNode[] }): ReactNode {
  const { tree } = props;
  const [chosen, setChosen] = useState(new Map<string, string>());
  const selectors = (node: FeatureNode, at: number): ReactNode =>
    tree.selection(node, chosen).map(([name, value]) => {
      const selector = tree.find(name);
      if (!selector || nodes[at - 1]?.selectedBy.includes(name)) return null;
      const choose = (next: string): void => setChosen(new Map(chosen).set(name, next));
      return <SelectorRow key={name} node={selector} value={value} onChange={choose} />;
    });
  return (
    <NamedFeatures
      {...props}
      names={nodes.map((node) => tree.nameOf(node, chosen))}
      before={(at) => selectors(nodes[at] as FeatureNode, at)}
    />
  );
}

export function NamedFeatures(
  props: Props & { names: string[]; before?(at: number): ReactNode },
): ReactNode {
  const { tuning, tree, names, before } = props;
  const { t } = useTranslation();
  const deviceId = tuning.device.id;
  const { value: read, error } = useWatch('cameras.features', { deviceId, names: names.join() });
  // The state is the first to know of a change.
  const known = [...(tuning.camera?.features ?? []), ...(read ?? [])];

  const row = (name: string, node: FeatureNode): ReactNode => {
    if (node.type === 'command') return <CommandRow deviceId={deviceId} name={name} node={node} />;
    const feature = known.find((candidate) => candidate.name === name);
    if (feature)
      return (
        <FeatureRow key={name} tuning={tuning} feature={feature} description={node.description} />
      );
    return (
      <div className="feature-plain">
        <div className="spread">
          <strong className="soft">{say(node.title)}</strong>
          <p className="caption">
            {read ? t('features.unavailable') : (error?.message ?? t('app.loading'))}
          </p>
        </div>
      </div>
    );
  };
  return names.map((name, at) => {
    const node = tree.find(name) as FeatureNode;
    return (
      <Fragment key={before ? node.name : name}>
        {before?.(at)}
        {row(name, node)}
      </Fragment>
    );
  });
}

function SelectorRow(props: {
  node: FeatureNode;
  value: string;
  onChange(value: string): void;
}): ReactNode {
  const { name, title, selector } = props.node;
  const [problem, setProblem] = useState<string | null>(null);
  const { choices, usual, max } = selector ?? {};
  const value = choices ? props.value : Number(props.value);
  const kind = choices
    ? ({ type: 'enumeration', choices } as const)
    : ({ type: 'integer', min: Number(usual), max, step: 1 } as const);
  return (
    <div className="feature-selector">
      <FieldRow
        field={{ ...fieldOfFeature({ name, title, value, ...kind }, null), required: true }}
        value={value}
        problem={problem ?? undefined}
        onProblem={setProblem}
        onChange={(next) => {
          setProblem(null);
          props.onChange(String(next));
        }}
      />
    </div>
  );
}

function CommandRow({
  deviceId,
  name,
  node,
}: {
  deviceId: string;
  name: string;
  node: FeatureNode;
}): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('cameras.execute');
  const [asking, setAsking] = useState(false);
  const { title, description } = node;
  const run = async (): Promise<void> => {
    await callStation('cameras.execute', { deviceId, name });
    announce(t('features.ran', { title }));
  };
  return (
    <div className="feature-plain">
      <div className="spread">
        <strong>{say(title)}</strong>
        <p className="caption">{description}</p>
      </div>
      <Button
        aria-label={t('features.runNamed', { title })}
        disabledBecause={refusal}
        onPress={() => setAsking(true)}
      >
        {t('features.run')}
      </Button>
      {asking && (
        <Confirm
          title={t('features.runTitle', { title })}
          verb={t('features.run')}
          disabledBecause={refusal}
          onConfirm={run}
          onClose={() => setAsking(false)}
        >
          {t('features.runHint')}
        </Confirm>
      )}
    </div>
  );
}
