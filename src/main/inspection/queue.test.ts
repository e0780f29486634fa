import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unjudged } from './pipeline.ts';
import { PartQueue } from './queue.ts';

test('in any order of events each part gets one result, in turn, and passes only with an image', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom('trigger', 'image', 'old image', 'loss', 'part', 'refuse', 'wait')),
      async (events) => {
        const finished = [];
        let [parts, holds] = [0, 0];
        let refuse = () => {};
        const frame = (exposedAt) => ({
          image: {},
          exposedAt,
          retain() {
            holds++;
            return this;
          },
          release: () => holds--,
        });
        const queue = new PartQueue({
          judge: async () => ({ pass: true }),
          finish: ({ facts, frame }, { pass }) =>
            finished.push({ number: facts, pass, exposedAt: frame?.exposedAt }),
        });
        const lost = unjudged('lost-frame', 'Lost');
        for (const event of events) {
          if (event === 'trigger') refuse = queue.expect(parts++, 60_000).fail;
          if (event === 'image') queue.offer(frame(Infinity));
          if (event === 'old image') queue.offer(frame(0));
          if (event === 'loss') queue.offer(lost);
          if (event === 'part') queue.add(parts++, frame(Infinity));
          if (event === 'refuse') refuse(lost);
          if (event === 'wait') await new Promise(setImmediate);
        }
        await queue.drain(60_000);
        expect(finished.map(({ number }) => number)).toEqual([...Array(parts).keys()]);
        expect(finished.filter(({ pass, exposedAt }) => pass !== (exposedAt === Infinity))).toEqual(
          [],
        );
        expect([holds, queue.length]).toEqual([0, 0]);
      },
    ),
  ));
