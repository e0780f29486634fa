import { readFile, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { Board, type BoardView } from '../../../shared/board.ts';
import { calibratedAreaOf } from '../../../shared/calibrated-area.ts';
import type { Calibration } from '../../../shared/calibration.ts';
import { reasonOf, StationError } from '../../../shared/errors.ts';
import { writeDurably } from '../../core/files/durable.ts';
import { findInstallation } from '../../core/installation.ts';
import type { Calibrator } from '../../imaging/calibration/contract.ts';
import type { Codecs } from '../../imaging/codecs/codecs.ts';
import { printable } from '../output.ts';

interface Options {
  board: Pick<Board, 'columns' | 'rows'>;
  square: number;
  plane?: string;
  lens?: string;
  output: string;
  json?: boolean;
}

interface Services {
  calibrator: Calibrator;
  codecs: Codecs;
}

/** What the command prints besides the calibration's own figures. */
interface Account {
  plane: string;
  images: { file: string; rms_px: number | undefined }[];
  without_board: string[];
}

const LENS_MODELS: Record<Calibration['lens_model'], string> = {
  full: 'focal length, centre and distortion',
  radial: 'radial distortion only, as the images do not show the focal length',
  imported: 'imported',
};

function parseBoard(text: string): Options['board'] {
  const [, columns, rows] = (/^(\d+)\s*[x×]\s*(\d+)$/i.exec(text.trim()) ?? []).map(Number);
  const { data } = Board.omit({ square_mm: true }).safeParse({ columns, rows });
  if (data) return data;
  throw new InvalidArgumentError('Count the inner corners, from 3 to 60 each way, as in 9x6.');
}

function parseSquare(text: string): number {
  const { data } = Board.shape.square_mm.safeParse(Number(text));
  if (data) return data;
  throw new InvalidArgumentError('Give millimetres from 0.01 to 1000, as in 25 or 2.5.');
}

/** An error that names the file that it is about. */
function about(file: string, cause: string): StationError {
  return new StationError('invalid_input', printable(`${file}: ${cause}`));
}

async function checkIsFile(file: string): Promise<void> {
  const facts = await stat(file).catch(() => undefined);
  if (!facts?.isFile()) throw about(file, facts ? 'It is not a file.' : 'It does not exist.');
}

/** By file. An image with no board is named and left out, unless it is to give the plane. */
async function viewsIn(
  { calibrator, codecs }: Services,
  files: string[],
  board: Board,
  plane: string | undefined,
): Promise<Map<string, BoardView>> {
  const views = new Map<string, BoardView>();
  for (const file of files) {
    await checkIsFile(file);
    const image = await codecs.decode(resolve(file)).catch((error: unknown) => {
      throw about(file, reasonOf(error));
    });
    const found = await calibrator.findBoard(image, board);
    if ('view' in found) views.set(file, found.view);
    else if (file === plane) throw about(file, found.missing.text);
    else console.error(printable(`${file} is left out. ${found.missing.text}`));
  }
  if (views.size > 0) return views;
  throw new StationError(
    'invalid_input',
    `No image shows a board of ${board.columns} x ${board.rows} inner corners.`,
  );
}

async function save(calibration: Calibration, file: string): Promise<void> {
  try {
    // A mistyped folder must not be made up.
    await stat(dirname(resolve(file)));
    await writeDurably(resolve(file), `${JSON.stringify(calibration, null, 2)}\n`);
  } catch (error) {
    throw new StationError('unavailable', `${file} cannot be written: ${reasonOf(error)}`);
  }
}

function print(
  { figures, image, lens, lens_model }: Calibration,
  account: Account,
  options: Options,
): void {
  const all = {
    ...figures,
    calibrated_percent: calibratedAreaOf(lens, image).percent,
    ...(lens_model !== 'radial' && { focal_px: lens.fx }),
  };
  if (options.json) {
    console.log(JSON.stringify({ file: options.output, ...all, lens_model, ...account }));
    return;
  }
  for (const [name, value] of Object.entries(all))
    console.log(`${name} ${Number(value.toPrecision(4))}`);
  console.log(`lens ${LENS_MODELS[lens_model]}`);
  const isChosenHere = !options.plane && account.images.length > 1;
  const hint = isChosenHere ? ' (the last image with a board; choose another with --plane)' : '';
  console.log(printable(`plane ${account.plane}${hint}`));
}

async function calibrateWith(services: Services, files: string[], options: Options): Promise<void> {
  const { calibrator } = services;
  const board = { ...options.board, square_mm: options.square };
  let keepLensOf: Calibration | undefined;
  if (options.lens) {
    await checkIsFile(options.lens);
    keepLensOf = await calibrator.readCalibration(await readFile(options.lens), options.lens);
  }
  const views = await viewsIn(services, files, board, options.plane);
  const used = [...views.keys()];
  const plane = options.plane ?? (used.at(-1) as string);
  const outcome = await calibrator.fitCalibration({
    board,
    views: [...views.values()],
    plane: used.indexOf(plane),
    keepLensOf,
  });
  if ('refusal' in outcome) {
    const blamed = outcome.view === undefined ? undefined : used[outcome.view];
    throw blamed
      ? about(blamed, outcome.refusal.text)
      : new StationError('invalid_input', outcome.refusal);
  }
  await save(outcome.calibration, options.output);
  const images = used.map((file, view) => ({ file, rms_px: outcome.view_rms_px[view] }));
  const without_board = files.filter((file) => !views.has(file));
  print(outcome.calibration, { plane, images, without_board }, options);
}

async function calibrate(images: string[], options: Options, command: Command): Promise<void> {
  // The plane's image is often among the others too, and must count once.
  const named = options.plane ? [...images, options.plane] : images;
  const byPath = new Map(named.map((file) => [resolve(file), file]));
  if (byPath.size === 0) command.error('error: give at least one image');
  if (options.lens && byPath.size > 1)
    command.error("error: with --lens, give only the image of the parts' plane");
  if (byPath.has(resolve(options.output))) command.error('error: -o names one of the images');

  // Loaded only here, so that no other command waits for them.
  const { createWorkers } = await import('../../core/workers/workers.ts');
  const { createCalibrator } = await import('../../imaging/calibration/calibrator.ts');
  const { createCodecs } = await import('../../imaging/codecs/codecs.ts');
  const workers = createWorkers(findInstallation().packageFolder, console);
  try {
    const services = { calibrator: createCalibrator(workers), codecs: createCodecs(workers) };
    await calibrateWith(services, [...byPath.values()], options);
  } finally {
    await workers.stopAll();
  }
}

export function addCalibrateCommand(program: Command): void {
  program
    .command('calibrate [images...]')
    .description('fit a lens and a plane to images of a chessboard')
    .requiredOption('--board <corners>', "the board's inner corners, such as 9x6", parseBoard)
    .requiredOption('--square <mm>', 'the side of one square', parseSquare)
    .option(
      '--plane <image>',
      "the board lying in the parts' plane (default: the last image with a board)",
    )
    .option(
      '--lens <file>',
      "keep the lens of this calibration, Sightline's, OpenCV's or ROS's, and fit only the plane",
    )
    .requiredOption('-o, --output <file>', 'where to write the calibration')
    .option('--json', 'print the figures as one line of JSON')
    .action(calibrate);
}
