import { serveTools } from '../../sdk-worker.ts';
import { functions } from './functions.ts';

serveTools(functions);
