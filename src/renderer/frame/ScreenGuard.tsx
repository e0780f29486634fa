import { t } from 'i18next';
import { OctagonAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { Placeholder } from '../components/Placeholder.tsx';

/** Keeps the status bar and the rail working when a screen throws. */
export class ScreenGuard extends Component<{ children: ReactNode }, { crashed: boolean }> {
  override state = { crashed: false };

  static getDerivedStateFromError(): { crashed: boolean } {
    return { crashed: true };
  }

  override render(): ReactNode {
    if (!this.state.crashed) return this.props.children;
    return (
      <Placeholder icon={OctagonAlert} title={t('app.crashed')} hint={t('app.crashedHint')}>
        <Button onPress={() => location.reload()}>{t('app.reload')}</Button>
      </Placeholder>
    );
  }
}
