import type { CameraState } from '../../../shared/contract/cameras.ts';
import { message, topic } from '../../core/actors/message.ts';
import type { Frame } from '../frame.ts';
import type { Shot } from './mishaps.ts';
import type { OpenCamera } from './open-camera.ts';

/** Every frame of every camera. A subscriber that keeps one past its call must `retain` it. */
export const CameraFrames = topic<Frame>('camera.frames');
/** Frames that were taken and will never come. Each may be a part that goes by unseen. */
export const CameraLosses = topic<{ failed: number; missed: number }>('camera.losses');

export interface SortedShot {
  shot: Shot;
  /** Whether it answers a part's trigger. One that does not may be a part that the camera triggered. */
  isClaimed: boolean;
}

/** The frames and the losses together, once the camera's shutter has seen them. */
export const CameraShots = topic<SortedShot>('camera.shots');
export const CameraStates = topic<CameraState>('camera.states');

export const GetCameraState = message<null, CameraState>('camera.get-state');
export const RunCameraCommand = message<{ command: string }, void>('camera.run-command');
export const GetOpenCamera = message<null, OpenCamera>('camera.get-open-camera');
