import { phraseOf } from '../../shared/phrase.ts';
import { serveTools } from '../sdk-worker.ts';

serveTools({
  /** It rejects each part with what it was told of it. */
  witness: {
    run({ part }) {
      const text = `${part.sentText} at ${new Date(part.time).toISOString()}`;
      return { measurements: {}, text, failure: text, fault: phraseOf('It has seen a part') };
    },
  },
  /** A third party's tool, which does what the image's grey level says. */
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
