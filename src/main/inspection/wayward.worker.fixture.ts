import { serveTools } from '../sdk-worker.ts';

/** A third party's tool, which does what the image's grey level says. */
serveTools({
  wayward: {
    run({
      image: {
        data: [grey],
      },
    }) {
      if (grey === 1) throw new Error('It broke.');
      while (grey === 2);
      if (grey === 3) process.exit(1);
      return grey === 4
        ? {}
        : { measurements: { size: grey === 5 ? Number.NaN : grey }, text: `=${grey}` };
    },
  },
});
