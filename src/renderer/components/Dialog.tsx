import { X } from 'lucide-react';
import { isValidElement, type ReactNode } from 'react';
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import { useAction } from './action.ts';
import { Button, IconButton } from './Button.tsx';
import type { Reason } from './DisabledButton.tsx';
import { Note } from './Note.tsx';
import './dialog.css';

interface Props {
  title: string;
  onClose(): void;
  size?: 'narrow' | 'normal' | 'wide' | 'widest' | 'full';
  /** A tap beside it does not close it, since work would be lost. */
  firm?: boolean;
  role?: 'dialog' | 'alertdialog';
  actions?: ReactNode;
  children: ReactNode;
}

/** Open for as long as it is rendered. */
export function Dialog({ title, onClose, size, firm, role, actions, children }: Props): ReactNode {
  const { t } = useTranslation();
  return (
    <ModalOverlay className="backdrop" isOpen isDismissable={!firm} onOpenChange={onClose}>
      <Modal className="modal" data-size={size}>
        <AriaDialog className="dialog" role={role}>
          <div className="dialog-heading">
            <Heading slot="title">{title}</Heading>
            <IconButton icon={X} label={t('app.close')} onPress={onClose} />
          </div>
          <div className="dialog-body">{children}</div>
          {actions && <div className="dialog-actions">{actions}</div>}
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  );
}

interface ConfirmProps extends Pick<Props, 'title' | 'onClose' | 'children'> {
  /** The label of the button that does it. */
  verb: string;
  disabledBecause?: Reason;
  onConfirm(): Promise<unknown>;
}

/** Asks before something is lost. It stays open, with the reason, if the station refuses. */
export function Confirm({
  verb,
  disabledBecause,
  onConfirm,
  children,
  ...dialog
}: ConfirmProps): ReactNode {
  const { t } = useTranslation();
  const { run, busy, error } = useAction(() => onConfirm().then(dialog.onClose));
  const actions = (
    <>
      <Button autoFocus onPress={dialog.onClose}>
        {t('app.cancel')}
      </Button>
      <Button look="danger" disabledBecause={disabledBecause} isPending={busy} onPress={run}>
        {verb}
      </Button>
    </>
  );
  return (
    <Dialog {...dialog} role="alertdialog" actions={actions}>
      {isValidElement(children) ? children : <p>{children}</p>}
      {error && <Note tone="error">{error.message}</Note>}
    </Dialog>
  );
}
