import type { SortedShot } from '../imaging/camera/messages.ts';
import type { Shot } from '../imaging/camera/mishaps.ts';
import { isWorking, type Member } from './crew.ts';
import { Gathering } from './gathering.ts';
import type { PartPlan } from './parts.ts';

export interface Mode {
  /** Whether a part may begin without a trigger at all. */
  runsFree: boolean;
  /** Whether inspections that wait for triggers take every frame. */
  isContinuous: boolean;
  /** Whether a PLC acts on these parts, each of which must then have been seen by every camera. */
  isTakenByPlc: boolean;
}

/** For inspections whose `same_part_ms` is 0 while a PLC takes all parts. */
const PLC_WINDOW_MS = 100;

function triggersItself({ setup }: Member, { isContinuous }: Mode): boolean {
  return setup !== undefined && (setup.params.trigger !== 'command' || isContinuous);
}

/** Within what time the images of its parts come. 0 if its camera has parts of its own. */
function windowOf(member: Member, mode: Mode): number {
  if (!triggersItself(member, mode)) return 0;
  return member.setup?.params.same_part_ms || (mode.isTakenByPlc ? PLC_WINDOW_MS : 0);
}

/** Makes parts of the images that nobody has asked for: every frame, or the first at rest. */
export class OwnTriggers {
  readonly #begin: (crew: Member[], images: PartPlan['images']) => void;
  #gathering: Gathering | undefined;

  constructor(begin: (crew: Member[], images: PartPlan['images']) => void) {
    this.#begin = begin;
  }

  see(
    { cameraId, shot, isClaimed }: SortedShot & { cameraId: string },
    all: Member[],
    mode: Mode,
  ): void {
    const takers = all.filter((member) => {
      if (!isWorking(member) || member.setup.cameraId !== cameraId) return false;
      if (member.setup.params.trigger !== 'at-rest') return triggersItself(member, mode);
      return 'frame' in shot && member.inspector.isNewPart(shot.frame.image);
    });
    if (takers.length === 0 || isClaimed || !mode.runsFree) return;

    const isGrouped = takers.some((member) => windowOf(member, mode) > 0);
    const groupedCameras = all
      .filter((member) => isGrouped && windowOf(member, mode) > 0)
      .map(({ setup }) => setup?.cameraId)
      .filter((other) => other !== cameraId);
    const others = all.filter(
      (member) => triggersItself(member, mode) && groupedCameras.includes(member.setup?.cameraId),
    );
    // Nobody knows which camera an inspection has that does not run, so any part may be its own.
    const crew = all.filter(
      (member) => takers.includes(member) || others.includes(member) || !member.setup,
    );
    if (others.length === 0) this.#begin(crew, imagesOf(shot));
    else this.#gather(cameraId, shot, crew, Math.max(...crew.map((one) => windowOf(one, mode))));
  }

  #gather(cameraId: string, shot: Shot, crew: Member[], windowMs: number): void {
    const open = this.#gathering?.isOpen ? this.#gathering : undefined;
    if (open?.add(cameraId, shot)) return;
    const gathering = new Gathering(windowMs, open !== undefined);
    this.#gathering = gathering;
    gathering.add(cameraId, shot);
    this.#begin(crew, (wanted) => gathering.shotOf(wanted));
  }
}

function imagesOf(shot: Shot): PartPlan['images'] {
  return 'frame' in shot ? async () => ({ frame: shot.frame.retain() }) : shot;
}
