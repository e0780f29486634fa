import sharp from 'sharp';
import { toImage } from '../../../shared/plane.ts';
import { photograph, truePlane } from '../../imaging/calibration/scene.fixture.ts';
import { judge } from '../../inspection/judge.ts';
import { paramsSchema } from '../../inspection/params.ts';
import { loadProgram } from '../../inspection/program.ts';
import { ToolRunner } from '../../inspection/run.ts';
import { seededRandom } from '../cameras/simulated/noise.ts';
import { definitions } from './definitions.ts';
import { functions } from './functions.ts';

/* A plate of known size with three holes and a slanted side, and a whole program that gauges it. */

const kinds = definitions.map((definition) => ({ ...definition, entry: 'in this thread' }));
const schema = paramsSchema(kinds);
const runner = new ToolRunner({
  threads: () => ({ run: async (_, job) => functions[job.type].run(job) }),
});

/** With a `plane`, the camera is calibrated. */
export async function judged(tools, image, plane) {
  const inOrder = Object.entries(tools).map(([id, tool], position) => [
    id,
    { name: id, position, ...tool },
  ]);
  const params = schema.parse({ tools: Object.fromEntries(inOrder) });
  const program = await loadProgram(kinds, params, async () => undefined);
  const calibration = plane && { calibrationFor: () => ({ plane }) };
  return judge(runner, { ...program, ...calibration }, image);
}

export function valueIn(outcome, reference) {
  const [toolId, name] = reference.split('.');
  const { measurements } = outcome.tools.find(({ id }) => id === toolId);
  return measurements.find((measured) => measured.name === name)?.value ?? Number.NaN;
}

async function softened(image, { blur, noise }, random) {
  const raw = { width: image.width, height: image.height, channels: 1 };
  const blurred = sharp(image.data, { raw }).blur({
    sigma: blur,
    precision: 'float',
    minAmplitude: 0.01,
  });
  const data = await blurred.extractChannel(0).raw().toBuffer();
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return { ...image, data: data.map((grey) => Math.round(grey + noise * normal())) };
}

const DEGREE = Math.PI / 180;
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

function plateOf(between) {
  const hole = (x, y) => ({
    x: x + between(-3, 3),
    y: y + between(-3, 3),
    radius: between(10, 16),
  });
  const holes = [hole(-62, -24), hole(35, -22), hole(-15, 26)];
  const [half, slant] = [between(68, 72), between(-10, 10)];
  const sideAt = (y) => 90 + y * Math.tan(slant * DEGREE);
  const scene = (x, y) => {
    const isInOutline = Math.abs(y) < half && x > -105 && x < sideAt(y);
    return isInOutline && holes.every((at) => apart(at, { x, y }) > at.radius) ? 190 : 50;
  };
  return { holes, half, slant, sideAt, scene };
}

/** Each region is up to 2 px off, as a finger draws it. */
function toolsFor({ holes, half, sideAt }, plane, between) {
  const touch = (point) => {
    const { x, y } = toImage(plane, point);
    return { x: x + between(-2, 2), y: y + between(-2, 2) };
  };
  const bore = ({ x, y, radius }) => {
    const radiusSeen = apart(toImage(plane, { x, y }), toImage(plane, { x: x + radius, y }));
    return { type: 'caliper', region: { shape: 'circle', ...touch({ x, y }), radius: radiusSeen } };
  };
  const line = (x, y, toX, toY) => {
    const to = touch({ x: toX, y: toY });
    return { shape: 'line', ...touch({ x, y }), to_x: to.x, to_y: to.y };
  };
  const geometry = (measure, first, second) => ({ type: 'geometry', measure, first, second });
  return {
    a: bore(holes[0]),
    b: bore(holes[1]),
    c: bore(holes[2]),
    top: { type: 'edge', region: line(-90, -half, 65, -half) },
    bottom: { type: 'edge', region: line(-90, half, 65, half) },
    side: { type: 'edge', region: line(sideAt(-60), -60, sideAt(60), 60) },
    pitch: geometry('distance', 'a.circle', 'b.circle'),
    margin: geometry('distance', 'top.line', 'c.circle'),
    height: geometry('distance', 'top.line', 'bottom.line'),
    corner: geometry('intersection', 'top.line', 'side.line'),
    diagonal: geometry('distance', 'corner.point', 'c.circle'),
    opening: geometry('angle', 'top.line', 'side.line'),
    wedge: geometry('angle', 'top.line', 'bottom.line'),
    row: geometry('angle', 'pitch.line', 'top.line'),
  };
}

function truthOf({ holes: [a, b, c], half, slant, sideAt }) {
  return {
    diameters: { 'a.diameter': 2 * a.radius },
    distances: {
      'pitch.distance': apart(a, b),
      'margin.distance': c.y + half,
      'height.distance': 2 * half,
      'diagonal.distance': apart({ x: sideAt(-half), y: -half }, c),
    },
    angles: {
      'opening.angle': 90 - slant,
      'wedge.angle': 0,
    },
    anglesOfHoles: {
      'row.angle': Math.abs(Math.atan2(b.y - a.y, b.x - a.x)) / DEGREE,
    },
  };
}

/** One plate, made from its seed. `placementOf` gets a function for random numbers in a range. */
export async function plateSeenBy(camera, placementOf, seed) {
  const random = seededRandom(seed, 0);
  const between = (min, max) => min + (max - min) * random();
  const plate = plateOf(between);
  const placement = placementOf(between);
  const plane = truePlane(camera, placement);
  const sharpImage = photograph(camera, placement, plate.scene);
  const image = await softened(sharpImage, { blur: between(0.5, 1.5), noise: 4 }, random);
  return { image, plane, tools: toolsFor(plate, plane, between), truth: truthOf(plate) };
}
