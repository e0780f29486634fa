import { defineExtension, InspectionTool } from '../../sdk.ts';
import { definitions } from './definitions.ts';
import entry from './tools.worker.ts?modulePath';

export default defineExtension('tools', (station) => {
  for (const tool of definitions)
    station.contribute(InspectionTool, { create: () => ({ ...tool, entry }) });
});
