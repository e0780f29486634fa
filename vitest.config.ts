import { defineConfig, type Plugin } from 'vitest/config';

/** Stands in for electron-vite's `?modulePath`: the pinned Node runs the TypeScript source as it is. */
const modulePath: Plugin = {
  name: 'module-path',
  enforce: 'pre',
  load(id) {
    const [file, query] = id.split('?');
    return query === 'modulePath' ? `export default ${JSON.stringify(file)};` : null;
  },
};

export default defineConfig({
  plugins: [modulePath],
  test: {
    include: ['src/**/*.test.{ts,tsx}', '{scripts,test}/**/*.test.js'],
    setupFiles: ['test/setup.ts'],
    // Many tests mostly wait, for a camera or a peer.
    maxWorkers: 3,
    testTimeout: 30_000,
    hookTimeout: 30_000,
    expect: { poll: { timeout: 15_000, interval: 10 } },
  },
});
