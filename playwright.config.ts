import { defineConfig } from '@playwright/test';
import { findTestBrowser } from './scripts/browser.js';

export default defineConfig({
  testDir: 'e2e',
  // Each test runs a station and a browser, which keep a core busy.
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    viewport: { width: 1280, height: 800 },
    screenshot: 'only-on-failure',
    actionTimeout: 20_000,
    launchOptions: {
      executablePath: findTestBrowser(),
      args: ['--disable-gpu', '--disable-quic', '--disable-sync'],
    },
  },
});
