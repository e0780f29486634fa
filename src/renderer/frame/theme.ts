import { create } from 'zustand';
import { withStorage } from '../storage.ts';

type Theme = 'light' | 'dark';

const STORAGE_KEY = 'sightline.theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

export const useTheme = create<Theme>(() => 'light');

function show(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  useTheme.setState(theme, true);
}

export function chooseTheme(theme: Theme): void {
  withStorage((storage) => storage.setItem(STORAGE_KEY, theme));
  show(theme);
}

/** Shows the theme that the user chose, or else the system's. */
export function followTheme(): void {
  const update = (): void => {
    const chosen = withStorage((storage) => storage.getItem(STORAGE_KEY));
    if (chosen === 'light' || chosen === 'dark') show(chosen);
    else show(systemIsDark.matches ? 'dark' : 'light');
  };
  systemIsDark.addEventListener('change', update);
  update();
}
