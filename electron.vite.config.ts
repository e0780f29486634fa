import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';

const commonJs = { format: 'cjs', entryFileNames: '[name].cjs' } as const;

// The window is also tested in Electron 25, which takes a CommonJS entry and has Chromium 114.
export default defineConfig({
  main: {
    build: {
      target: 'node18',
      rollupOptions: {
        input: { index: 'src/main/index.ts', cli: 'src/main/cli/main.ts' },
        output: { ...commonJs, chunkFileNames: '[name]-[hash].cjs' },
      },
    },
  },
  preload: {
    build: { target: 'node18', externalizeDeps: false, rollupOptions: { output: commonJs } },
  },
  renderer: {
    plugins: [react()],
    build: { target: 'chrome114', minify: true, assetsInlineLimit: 0 },
  },
});
