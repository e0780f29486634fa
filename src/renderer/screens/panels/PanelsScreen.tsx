import { Puzzle } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { CallName } from '../../../shared/contract/index.ts';
import type { Unsubscribe } from '../../../shared/emitter.ts';
import { StationError } from '../../../shared/errors.ts';
import type { JsonObject } from '../../../shared/json.ts';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { Sandbox, type SandboxHandle } from '../../components/Sandbox.tsx';
import { Tabs } from '../../components/Tabs.tsx';
import { callStation } from '../../connection/calls.ts';
import { useConnection } from '../../connection/connection.ts';
import { useWatch } from '../../connection/watch.ts';
import { useChosenItem } from '../../frame/navigation.ts';
import { useTheme } from '../../frame/theme.ts';

interface Panel {
  name: string;
  id: string;
  title: string;
}

export function usePanels(): Panel[] {
  const extensions = useWatch('extensions.list', {}).value ?? [];
  return extensions.flatMap(({ name, state, provides }) =>
    state === 'loaded' ? provides.panels.map((panel) => ({ ...panel, name })) : [],
  );
}

/** The panels that installed extensions bring. */
export function PanelsScreen(): ReactNode {
  const { t } = useTranslation();
  const panels = usePanels();
  const item = useChosenItem();
  const client = useConnection((connection) => connection.client);
  const keyOf = ({ name, id }: Panel): string => `${name}.${id}`;
  const chosen = panels.find((panel) => keyOf(panel) === item) ?? panels[0];
  if (!chosen) return <Placeholder icon={Puzzle} title={t('extensions.noPanels')} />;
  const titleOf = ({ name, id, title }: Panel): string =>
    t(`${name}.panels.${id}`, { defaultValue: title });
  return (
    <>
      <Tabs
        screen="panels"
        label={t('screens.panels')}
        tabs={panels.map((panel) => [keyOf(panel), titleOf(panel)])}
        chosen={keyOf(chosen)}
      />
      {/* What a panel shows without a connection would look live. It starts anew with the next. */}
      <section className="panel sheet">
        {client ? (
          <PanelFrame key={keyOf(chosen)} {...chosen} title={titleOf(chosen)} />
        ) : (
          <Pending />
        )}
      </section>
    </>
  );
}

function PanelFrame({ name, id, title }: Panel): ReactNode {
  const { i18n } = useTranslation();
  const theme = useTheme();
  const { value, error } = useWatch('extensions.panel', { name, id });
  const [watches] = useState(() => new Map<unknown, Unsubscribe | undefined>());
  useEffect(() => () => watches.forEach((stop) => void stop?.()), [watches]);
  if (!value) return <Pending error={error} />;

  const serve = ({ op, id: ticket, name: call, input }: JsonObject, frame: SandboxHandle): void => {
    const answer = (result: unknown, failure?: unknown): void =>
      frame.send({
        id: ticket,
        value: result,
        error: failure && StationError.from(failure).toBody(),
      });
    if (op === 'call')
      callStation(call as CallName, input as never).then(answer, (failure) =>
        answer(undefined, failure),
      );
    if (op !== 'watch') return;
    watches.get(ticket)?.();
    watches.set(
      ticket,
      useConnection
        .getState()
        .client?.watch(call as CallName, input as never, (update) =>
          answer(update.value, update.error),
        ),
    );
  };
  const texts = Object.assign(
    {},
    ...i18n.languages.map((language) => i18n.getResource(language, 'translation', name)).reverse(),
  );
  return (
    <Sandbox
      title={title}
      html={value.html}
      station={{ language: i18n.language, theme, texts }}
      onMessage={serve}
    />
  );
}
