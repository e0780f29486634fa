import { serveTools } from '../../../sdk-worker.ts';
import { recogniser } from './recogniser.ts';
import * as text from './tool.ts';

// The model is loaded before the worker says that it is ready, so that loading never counts against
// a part's timeout, not even after a restart. If it cannot be loaded, each run says why.
const serve = (): void => serveTools({ text });
recogniser().then(serve, serve);
