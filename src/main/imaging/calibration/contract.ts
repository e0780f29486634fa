import type { Board, BoardView } from '../../../shared/board.ts';
import type { BoardCheck, Calibration, ImageGeometry } from '../../../shared/calibration.ts';
import type { Phrase } from '../../../shared/phrase.ts';
import { token } from '../../core/services/token.ts';
import type { Image } from '../image.ts';

export type BoardSearch = { view: BoardView } | { missing: Phrase };

export interface FitRequest {
  board: Board;
  /** With only one, the lens is fitted as far as one image shows it. */
  views: BoardView[];
  /** The index of the view in which the board lies in the parts' plane. */
  plane: number;
  /** A calibration whose lens is kept, so that only the plane is fitted. It must be for images of the views' size. */
  keepLensOf?: Calibration | undefined;
}

export type FitOutcome =
  /** The caller adds `geometry`, `sensor` and `camera`. There is one error for each view. */
  | { calibration: Calibration; view_rms_px: number[] }
  /** `view` is the index of the view that is to blame, if one is. */
  | { refusal: Phrase; view?: number };

export interface CheckRequest {
  calibration: Calibration;
  /** It need not be the calibration's own. */
  board: Board;
  view: BoardView;
  geometry?: ImageGeometry['geometry'];
}

export type CheckOutcome = { check: BoardCheck; words: Phrase } | { refusal: Phrase };

/** The work of calibrating, off the main thread. */
export interface Calibrator {
  /** All of the board's inner corners, or none. Keep the image's frame until it has settled. */
  findBoard(image: Image, board: Board, signal?: AbortSignal): Promise<BoardSearch>;
  fitCalibration(request: FitRequest): Promise<FitOutcome>;
  checkBoard(request: CheckRequest): Promise<CheckOutcome>;
  /** Reads Sightline's, OpenCV's or ROS's file. Throws a `StationError` that names what is wrong with it. */
  readCalibration(bytes: Uint8Array, name: string): Promise<Calibration>;
}

export const Calibrator = token<Calibrator>('Calibrator');
