import {
  type Plane,
  type Point,
  type PointFigure,
  phrase,
  type Shape,
  type ToolInput,
  type ToolOutput,
  toImage,
  toPlane,
} from '../../../sdk-worker.ts';
import { exclusionOf } from '../pixels/exclusions.ts';
import { greyOf, OUTSIDE } from '../pixels/grey.ts';
import { runsOf } from '../pixels/runs.ts';
import { objectionTo } from './checks.ts';
import { withKindOf39 } from './code39.ts';
import type { CodeParams } from './definition.ts';
import { gs1FieldsOf } from './gs1.ts';
import { middleOf, pictureOf } from './picture.ts';
import { readCodes } from './reading.ts';
import type { Code } from './zxing.ts';

/** The corners are averaged on the plane, since perspective moves the middle of their pixels. */
function centreOf(corners: Point[], plane: Plane | undefined): PointFigure {
  const onPlane = corners.map((corner) => toPlane(plane, corner));
  const mean = (axis: keyof Point): number =>
    onPlane.reduce((sum, corner) => sum + corner[axis], 0) / onPlane.length;
  return { kind: 'point', ...toImage(plane, { x: mean('x'), y: mean('y') }) };
}

/** The code that gives the verdict comes first: one that passes, or with `all` one that fails. */
function judged(
  codes: Code[],
  params: CodeParams,
  placeOf: (code: Code) => PointFigure,
): ToolOutput {
  const measurements = { count: codes.length };
  const passes = (code: Code): boolean => objectionTo(code, params) === undefined;
  const decisive =
    codes.find((code) => (params.must_fit === 'all' ? !passes(code) : passes(code))) ?? codes[0];
  if (!decisive) return { measurements, failure: phrase('tool.no-code', 'No code was read') };
  const failure = objectionTo(decisive, params);
  const reads = [decisive, ...codes.filter((code) => code !== decisive)].map((code) => ({
    text: code.text,
    symbology: code.symbology,
    ...gs1FieldsOf(code),
  }));
  const figures = { centre: placeOf(decisive) };
  return { measurements, text: decisive.text, reads, figures, ...(failure && { failure }) };
}

export async function run(input: ToolInput<CodeParams>): Promise<ToolOutput> {
  const { params, pose } = input;
  const grey = greyOf(input);
  const within = runsOf(params.region, pose, grey);
  if (!within) return OUTSIDE;
  const { bounds } = within;
  const inImage = ({ x, y }: Point): Point => ({ x: bounds.x + x, y: bounds.y + y });
  const covers = (point: Point): boolean => {
    const { x, y } = inImage(point);
    let isCovered = false;
    within.forEach((row, from, to) => {
      isCovered ||= Math.abs(row - y) <= 2 && x >= from - 2 && x <= to + 2;
    });
    return isCovered;
  };
  const scene = { grey, bounds, picture: pictureOf(grey, within), covers };
  const found = await readCodes(scene, params.symbology);
  // The areas are not blanked out, as a bar code that is cut short may be read as another.
  const isExcluded = exclusionOf(params.exclude, pose);
  const codes = found
    .filter(({ corners }) => !isExcluded(inImage(middleOf(corners))))
    .flatMap((code) => withKindOf39(code, params) ?? []);
  const shapes = codes.map(
    ({ corners }): Shape => ({ kind: 'path', points: corners.map(inImage), closed: true }),
  );
  const placeOf = ({ corners }: Code): PointFigure => centreOf(corners.map(inImage), input.plane);
  return { ...judged(codes, params, placeOf), shapes };
}
