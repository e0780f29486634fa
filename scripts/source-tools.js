// The tools' `run` and `teach` from the source, with the defaults of their params filled in.
import './module-path.js';

export const { run, teach } = await import('../src/main/extensions/tools/drawn.fixture.ts');
