import { defineExtension, InspectionTool, type MeasurementKind } from '../../sdk.ts';
import { Blob, Brightness, Caliper, Code, Difference, Locate } from './params.ts';
import entry from './tools.worker.ts?modulePath';

const length = (title: string): MeasurementKind => ({ title, unit: 'length' });
const area = (title: string): MeasurementKind => ({ title, unit: 'area' });
const centre = { x: length('Centre X'), y: length('Centre Y') };

const tools: Omit<InspectionTool, 'entry'>[] = [
  {
    type: 'locate',
    title: 'Locate',
    description: 'Finds a taught pattern. The regions of later tools follow the part.',
    params: Locate,
    teaches: 'one',
    locates: true,
    measurements: {
      score: { title: 'Score', unit: '%' },
      ...centre,
      angle: { title: 'Angle', unit: '°' },
    },
  },
  {
    type: 'blob',
    title: 'Blob',
    description: 'Counts light or dark patches, and measures the largest.',
    params: Blob,
    measurements: {
      count: { title: 'Count', min: 1 },
      area: area('Area'),
      total_area: area('Total area'),
      ...centre,
      roundness: { title: 'Roundness' },
    },
  },
  {
    type: 'caliper',
    title: 'Caliper',
    description: 'Measures an edge or a width along a line, or the diameter of a circle.',
    params: Caliper,
    measurements: {
      width: length('Width'),
      position: length('Position'),
      edges: { title: 'Edges' },
      diameter: length('Diameter'),
      deviation: length('Out of round'),
      ...centre,
    },
  },
  {
    type: 'brightness',
    title: 'Brightness',
    description: 'Measures the mean, the contrast and the colour of a region.',
    params: Brightness,
    measurements: {
      mean: { title: 'Mean' },
      contrast: { title: 'Contrast' },
      red: { title: 'Red' },
      green: { title: 'Green' },
      blue: { title: 'Blue' },
    },
  },
  {
    type: 'code',
    title: 'Code',
    description: 'Reads a Data Matrix, QR or 1D code.',
    params: Code,
    measurements: { count: { title: 'Codes' } },
  },
  {
    type: 'difference',
    title: 'Difference',
    description: 'Finds where a part differs from the good ones that were taught.',
    params: Difference,
    teaches: 'many',
    measurements: {
      count: { title: 'Defects', max: 0 },
      area: area('Largest defect'),
      total_area: area('Total area'),
      taught_parts: { title: 'Parts taught' },
    },
  },
];

export default defineExtension('tools', (station) => {
  for (const tool of tools)
    station.contribute(InspectionTool, { create: () => ({ ...tool, entry }) });
});
