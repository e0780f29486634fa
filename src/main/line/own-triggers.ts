import type { SortedShot } from '../imaging/camera/messages.ts';
import type { Shot } from '../imaging/camera/mishaps.ts';
import type { Frame } from '../imaging/frame.ts';
import { isWorking, type Member } from './crew.ts';
import { Gathering } from './gathering.ts';
import type { PartPlan } from './parts.ts';

export interface Mode {
  /** Whether a part may begin without a trigger at all. */
  runsFree: boolean;
  /** Whether inspections that wait for triggers take every frame. */
  isContinuous: boolean;
  /** Whether a PLC acts on these parts, each of which must then go through every inspection. */
  isTakenByPlc: boolean;
}

export interface OwnTriggerHost {
  begin(crew: Member[], images: PartPlan['images']): void;
  /** Fires a camera, as a trigger would. */
  take(cameraId: string, crew: Member[]): Promise<Shot>;
  /** True if someone has waited for this frame, and a part has begun with it. */
  offer(cameraId: string, frame: Frame): boolean;
  /** The cameras disagree on how many parts there were. */
  doubtCount(): void;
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

/** The inspections on other cameras that see the same parts as these. */
function partnersOf(takers: Member[], all: Member[], mode: Mode): Member[] {
  const isGrouped = (member: Member): boolean => windowOf(member, mode) > 0;
  if (!takers.some(isGrouped)) return [];
  const cameras = new Set(all.filter(isGrouped).map(({ setup }) => setup?.cameraId));
  cameras.delete(takers[0]?.setup?.cameraId);
  return all.filter(
    (member) => triggersItself(member, mode) && cameras.has(member.setup?.cameraId),
  );
}

/** Makes parts of the images that nobody has asked for: every frame, or the first at rest. */
export class OwnTriggers {
  readonly #host: OwnTriggerHost;
  /** Cameras that gave nothing for the last part. They may learn of that loss only with their next frame. */
  readonly #behind = new Set<string>();
  #gathering: Gathering | undefined;

  constructor(host: OwnTriggerHost) {
    this.#host = host;
  }

  see(sorted: SortedShot & { cameraId: string }, all: Member[], mode: Mode): void {
    const { cameraId, shot, isClaimed } = sorted;
    const takers = all.filter((member) => {
      if (!isWorking(member) || member.setup.cameraId !== cameraId) return false;
      if (member.setup.params.trigger !== 'at-rest') return triggersItself(member, mode);
      return 'frame' in shot && member.inspector.isNewPart(shot.frame.image);
    });
    const isOldLoss = this.#behind.delete(cameraId) && !('frame' in shot);
    if ('frame' in shot && !isClaimed && this.#host.offer(cameraId, shot.frame)) return;
    if (takers.length === 0 || isClaimed || isOldLoss || !mode.runsFree) return;

    const partners = partnersOf(takers, all, mode);
    // Nobody knows which camera an inspection has that does not run, so any part may be its own.
    const crew = all.filter(
      (member) =>
        mode.isTakenByPlc || takers.includes(member) || partners.includes(member) || !member.setup,
    );
    if (partners.length > 0) {
      const cameras = [cameraId, ...partners.filter(isWorking).map(({ setup }) => setup.cameraId)];
      const windowMs = Math.max(...crew.map((member) => windowOf(member, mode)));
      this.#gather(sorted, crew, cameras, windowMs);
    } else if ('frame' in shot) {
      this.#begin(crew, [cameraId], async () => ({ frame: shot.frame.retain() }));
    } else {
      this.#host.begin(crew, shot);
    }
  }

  #gather(
    { cameraId, shot }: SortedShot & { cameraId: string },
    crew: Member[],
    cameras: string[],
    windowMs: number,
  ): void {
    const open = this.#gathering?.isOpen ? this.#gathering : undefined;
    if (open?.add(cameraId, shot)) return;
    const gathering = new Gathering(windowMs, open !== undefined, () => {
      const silent = cameras.filter((camera) => !gathering.has(camera));
      for (const camera of silent) this.#behind.add(camera);
      if (silent.length > 0 || gathering.isInDoubt) this.#host.doubtCount();
    });
    this.#gathering = gathering;
    gathering.add(cameraId, shot);
    this.#begin(crew, cameras, (wanted) => gathering.shotOf(wanted));
  }

  /** An inspection that waits for triggers takes this part as its trigger, unless its camera has seen the part anyway. */
  #begin(crew: Member[], cameras: string[], shotOf: (cameraId: string) => Promise<Shot>): void {
    this.#host.begin(crew, (cameraId) =>
      cameras.includes(cameraId) ? shotOf(cameraId) : this.#host.take(cameraId, crew),
    );
  }
}
