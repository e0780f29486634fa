import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { difference } from '../../src/main/extensions/tools/difference/definition.ts';
import { run, teach } from '../../src/main/extensions/tools/drawn.fixture.ts';
import type { Figure } from './figure.ts';
import { greyPhotograph, PHOTOGRAPHS } from './photographs.ts';

type Box = [left: number, top: number, right: number, bottom: number];

/** The tool draws its boxes this many pixels larger than the defects. */
const DRAWN_MARGIN = 6;
const LEAST_FOUND_PERCENT = 95;
/** The target is 40 on the 40 boards. */
const MOST_FALSE_PER_BOARD = 1;

interface Tally {
  labelled: number;
  found: number;
  falseOnes: number;
}

const overlap = (a: Box, b: Box): boolean =>
  a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

function labelsOf(board: string): Box[] {
  const lines = readFileSync(join(PHOTOGRAPHS, `board/${board}.txt`), 'utf8')
    .trim()
    .split('\n');
  return lines.map((line) => line.split(/[ ,]+/, 4).map(Number) as Box);
}

/** Teaches a pair's good board and judges the other one. A box and a label match if they overlap. */
async function tallyOf(board: string, params: object | undefined): Promise<Tally> {
  const taught = teach('difference', await greyPhotograph(`board/${board}_temp.jpg`), params);
  const image = await greyPhotograph(`board/${board}_test.jpg`);
  const { shapes, measurements } = run('difference', image, params, { taught });
  const boxes: Box[] = shapes.map(({ points: [first, , opposite] }) => [
    first.x + DRAWN_MARGIN,
    first.y + DRAWN_MARGIN,
    opposite.x - DRAWN_MARGIN,
    opposite.y - DRAWN_MARGIN,
  ]);
  const labels = labelsOf(board);
  const onLabels = boxes.filter((box) => labels.some((label) => overlap(box, label)));
  return {
    labelled: labels.length,
    found: labels.filter((label) => boxes.some((box) => overlap(box, label))).length,
    falseOnes: measurements.count - onLabels.length,
  };
}

async function talliesOf(boards: string[], params: object | undefined): Promise<Tally[]> {
  const tallies: Tally[] = [];
  for (const board of boards) tallies.push(await tallyOf(board, params));
  return tallies;
}

function figuresOf(which: string, tallies: Tally[]): [found: Figure, falseOnes: Figure] {
  const total = (key: keyof Tally): number => tallies.reduce((sum, tally) => sum + tally[key], 0);
  return [
    {
      what: `${which}: % of defects found (${total('found')} of ${total('labelled')})`,
      value: (100 * total('found')) / total('labelled'),
    },
    { what: `${which}: false defects`, value: total('falseOnes') },
  ];
}

function withTargets(which: string, tallies: Tally[]): Figure[] {
  const [found, falseOnes] = figuresOf(which, tallies);
  return [
    { ...found, atLeast: LEAST_FOUND_PERCENT },
    { ...falseOnes, atMost: MOST_FALSE_PER_BOARD * tallies.length },
  ];
}

/** Method and values were chosen on the first, third and so on of the boards, in the order of their names. */
const setAside = <T>(all: T[]): T[] => all.filter((_, at) => at % 2 === 1);

export async function measure({ quick }: { quick: boolean }): Promise<Figure[]> {
  const boards = readdirSync(join(PHOTOGRAPHS, 'board'))
    .filter((file) => file.endsWith('.txt'))
    .map((file) => file.slice(0, -'.txt'.length))
    .sort();
  const { initialParams } = difference;
  if (quick)
    return withTargets(
      'The half that was set aside',
      await talliesOf(setAside(boards), initialParams),
    );
  const tallies = await talliesOf(boards, initialParams);
  return [
    ...withTargets(`${boards.length} circuit boards`, tallies),
    ...figuresOf('The half that was set aside', setAside(tallies)),
    ...figuresOf('All, with local_shift 0 and min_area 20', await talliesOf(boards, {})),
  ];
}
