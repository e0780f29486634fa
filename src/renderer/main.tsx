import './jitless.ts';
import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/base.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './App.tsx';
import { connect } from './connection/connection.ts';
import { openLink } from './connection/links.ts';
import { followTheme } from './frame/theme.ts';
import { startTranslation } from './language/translation.ts';

startTranslation();
followTheme();
connect(openLink);

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
