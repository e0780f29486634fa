import { defineConfig } from '@playwright/test';
import config from '../../playwright.config.ts';

export default defineConfig(config, {
  testDir: '.',
  testMatch: 'tour.ts',
  outputDir: '../../test-results',
  // There is one fake camera.
  workers: 1,
  timeout: 15 * 60_000,
  use: { ...config.use, actionTimeout: 10_000 },
});
