import { builtIn, startStation } from 'sightline';

const station = await startStation({
  dataFolder: process.argv[2] ?? './first-station-data',
  extensions: builtIn('web', 'simulated-camera'),
  recipes: [
    {
      title: 'Gear',
      devices: [{ type: 'simulated-camera', name: 'Top', params: { product: 'gear' } }],
    },
  ],
});
console.log(`Sightline ready at ${station.url}`);
process.once('SIGINT', () => station.stop());
