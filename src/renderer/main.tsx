import './jitless.ts';
import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/base.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './App.tsx';
import { connect } from './connection/connection.ts';
import { openLink } from './connection/links.ts';
import { followWindow, whenStarted } from './frame/desktop-window.ts';
import { followTheme } from './frame/theme.ts';
import { WindowFrame } from './frame/WindowFrame.tsx';
import { startTranslation } from './language/translation.ts';

startTranslation();
followTheme();

void followWindow().then(() => {
  whenStarted(() => connect(openLink));
  createRoot(document.getElementById('root') as HTMLElement).render(
    <StrictMode>
      <WindowFrame>
        <App />
      </WindowFrame>
    </StrictMode>,
  );
});
