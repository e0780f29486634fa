import { serveTools } from '../../sdk-worker.ts';

const read = (taught) => (taught ? JSON.parse(Buffer.from(taught.bytes).toString()) : []);
const write = (examples) => Buffer.from(JSON.stringify(examples));
const greyAt = ({ image, pose }) => image.data[Math.round(pose.x)];
const scoreOf = (grey, examples) =>
  10 * Math.min(...examples.map((example) => Math.abs(example.grey - grey)));

serveTools({
  /** Finds no part in a black image, and two where the first two pixels differ. */
  finder: {
    run({ image: { data } }) {
      if (data[0] === 0) return { measurements: {}, failure: 'Nothing is there' };
      const partAt = (x) => ({ measurements: {}, pose: { x, y: 0, angle: 0 } });
      return { measurements: {}, instances: (data[0] === data[1] ? [0] : [0, 1]).map(partAt) };
    },
  },
  /** Learns the grey level of a part's one pixel. Each level from the nearest example scores 10. */
  shade: {
    run(input) {
      if (!input.taught) throw new Error('It is untaught.');
      const score = scoreOf(greyAt(input), read(input.taught));
      return { measurements: { score, count: Number(score > input.params.limit) } };
    },
    teach(input) {
      const example = { key: input.exampleKey, name: input.exampleName, grey: greyAt(input) };
      if (example.grey === 255) throw new Error('It is glaring.');
      return write([...read(input.taught), example]);
    },
    examples: ({ taught }) =>
      read(taught).map(({ key, name, grey }, at, all) => {
        const score = scoreOf(grey, all.toSpliced(at, 1));
        const picture = { width: 8, height: 8, format: 'Mono8', data: Buffer.alloc(64, grey) };
        return { key, name, score, isOdd: score > 100, picture };
      }),
    forget: ({ taught, keys }) => write(read(taught).filter(({ key }) => !keys.includes(key))),
  },
});
