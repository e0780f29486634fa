import { defineExtension, InspectionTool } from '../../sdk.ts';
import { blob } from './blob/definition.ts';
import { brightness } from './brightness/definition.ts';
import { caliper } from './caliper/definition.ts';
import { code } from './code/definition.ts';
import { difference } from './difference/definition.ts';
import { locate } from './locate/definition.ts';
import entry from './tools.worker.ts?modulePath';

const tools = [locate, blob, caliper, brightness, code, difference];

export default defineExtension('tools', (station) => {
  for (const tool of tools)
    station.contribute(InspectionTool, { create: () => ({ ...tool, entry }) });
});
