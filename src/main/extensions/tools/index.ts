import { defineExtension, InspectionTool } from '../../sdk.ts';
import { definitions } from './definitions.ts';
import textEntry from './text/text.worker.ts?modulePath';
import sharedEntry from './tools.worker.ts?modulePath';

/** Reading print has a thread of its own, so that only a recipe that reads print loads the model. */
const OWN_ENTRIES: Record<string, string> = { text: textEntry };

export default defineExtension('tools', (station) => {
  for (const tool of definitions) {
    const entry = OWN_ENTRIES[tool.type] ?? sharedEntry;
    station.contribute(InspectionTool, { create: () => ({ ...tool, entry }) });
  }
});
