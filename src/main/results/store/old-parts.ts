import type { OldSetup } from '../old-setups.ts';
import type { NumberedResult } from '../records.ts';

/* Results of the first schema do not name their part. Where it is in doubt, they stay apart. */

export interface OldResult
  extends Pick<NumberedResult, 'recipeId' | 'deviceId' | 'partId' | 'cause' | 'cycleMs'> {
  time: number;
  /** Undefined if it is not known, as for a draft. */
  setup: OldSetup | undefined;
}

/** Times and cycle times were rounded. */
const SLACK_MS = 2;
/** Such a result has no image, and has the time of its trigger. */
const WITHOUT_IMAGE: OldResult['cause'][] = ['timeout', 'lost-frame', 'overrun'];

/** The cycle ran from the trigger to some time after the image. */
const earliestTrigger = ({ time, cycleMs, cause }: OldResult): number =>
  time - (WITHOUT_IMAGE.includes(cause) ? 0 : cycleMs) - SLACK_MS;

const wasTriggered = ({ partId, setup }: OldResult): boolean =>
  partId !== null || setup?.isOnCommand === true;

const areCompatible = (a: OldResult, b: OldResult): boolean =>
  a.recipeId === b.recipeId && a.partId === b.partId && a.deviceId !== b.deviceId;

function shareFrame(a: OldResult, b: OldResult): boolean {
  const camerasDiffer = a.setup && b.setup && a.setup.camera !== b.setup.camera;
  return a.time === b.time && areCompatible(a, b) && !camerasDiffer;
}

function mayBeOnePart(a: OldResult, b: OldResult): boolean {
  if (!wasTriggered(a) || !wasTriggered(b)) return shareFrame(a, b);
  return areCompatible(a, b) && earliestTrigger(a) <= b.time && earliestTrigger(b) <= a.time;
}

/** No result of one cluster can be of the same part as one of another. */
function clustersOf<Row extends OldResult>(rows: Row[]): Row[][] {
  const clusterOf = new Map(rows.map((row) => [row, [row]]));
  for (const [at, row] of rows.entries()) {
    const own = clusterOf.get(row) as Row[];
    for (const older of rows.slice(at + 1)) {
      if (older.time < earliestTrigger(row)) break;
      const other = clusterOf.get(older) as Row[];
      if (other === own || !mayBeOnePart(row, older)) continue;
      own.push(...other);
      for (const member of other) clusterOf.set(member, own);
    }
  }
  return [...new Set(clusterOf.values())];
}

function byFrame<Row extends OldResult>(rows: Row[]): Row[][] {
  const parts: Row[][] = [];
  for (const row of rows) {
    const part = parts.find((members) => members.every((other) => shareFrame(other, row)));
    if (part) part.push(row);
    else parts.push([row]);
  }
  return parts;
}

const isOnePart = (cluster: OldResult[]): boolean =>
  cluster.every((a) => cluster.every((b) => a === b || mayBeOnePart(a, b)));

/**
 * Sorts results, which come the newest first, into parts. If older ones follow, the parts that
 * those may belong to are left out.
 */
export function oldPartsOf<Row extends OldResult>(rows: Row[], olderFollow: boolean): Row[][] {
  const edge = olderFollow ? (rows.at(-1)?.time ?? -Infinity) : -Infinity;
  const inOrder = (cluster: Row[]): Row[] => rows.filter((row) => cluster.includes(row));
  const closed = clustersOf(rows).filter((cluster) =>
    cluster.every((row) => earliestTrigger(row) > edge),
  );
  if (closed.length > 0)
    return closed.flatMap((cluster) =>
      isOnePart(cluster) ? [cluster] : byFrame(inOrder(cluster)),
    );

  // The cycles overlap all the way, so only the frames tell anything.
  const parts = byFrame(rows);
  const whole = parts.filter((part) => part.every(({ time }) => time > edge));
  return whole.length > 0 ? whole : parts.slice(0, 1);
}
