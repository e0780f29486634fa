// Playwright reaches Electron's main process through this function, which Electron 25 lacks.
process.getBuiltinModule ??= require;
require('../out/main/index.cjs');
