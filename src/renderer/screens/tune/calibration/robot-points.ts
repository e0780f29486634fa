import { useEffect, useEffectEvent, useState } from 'react';
import type { Point } from '../../../../shared/areas.ts';
import { middleOf } from '../../../../shared/figures.ts';
import type { RobotPair } from '../../../../shared/robot.ts';
import { callStation } from '../../../connection/calls.ts';
import type { TypedNumber } from '../../../form/NumberBox.tsx';
import { inspectionsUsing } from './camera.ts';
import type { Session } from './session.ts';

export const SOURCES = ['free', 'corner', 'tool'] as const;
export type Source = (typeof SOURCES)[number];

/** A pair whose robot coordinates may still be missing. */
export interface TypedPair {
  pixel: Point;
  x: TypedNumber;
  y: TypedNumber;
}

export const typedPairOf = ({ pixel, robot }: RobotPair): TypedPair => ({
  pixel,
  x: { value: robot.x },
  y: { value: robot.y },
});

/** Undefined unless all are complete. */
export function pairsOf(typed: TypedPair[]): RobotPair[] | undefined {
  const pairs = typed.flatMap(({ pixel, x, y }) => {
    if (x.value === null || y.value === null || x.problem || y.problem) return [];
    return { pixel, robot: { x: x.value, y: y.value } };
  });
  return pairs.length === typed.length ? pairs : undefined;
}

export function nearestTo(tap: Point, points: Point[]): Point | undefined {
  const distance = ({ x, y }: Point): number => Math.hypot(x - tap.x, y - tap.y);
  return points.toSorted((a, b) => distance(a) - distance(b))[0];
}

/** The points and circles' centres that the tools find in the image that an inspection holds. */
async function toolPointsOf(deviceId: string): Promise<Point[]> {
  const sample = await callStation('inspection.sample', { deviceId }).catch(() => null);
  return (sample?.outcome.tools ?? [])
    .flatMap((tool) => (tool.places ?? [tool]).map(({ figures }) => figures))
    .flatMap((figures) => Object.values(figures ?? {}))
    .filter(({ kind }) => kind !== 'line')
    .map(middleOf);
}

interface ToolPoints {
  points: Point[];
  /** Has the inspections hold the camera's newest image, and finds the points in that. */
  renew(): Promise<void>;
}

/** Of all inspections that use the camera. They are asked whenever `isOn` turns true. */
export function useToolPoints({ camera, tuning }: Session, isOn: boolean): ToolPoints {
  const [points, setPoints] = useState<Point[]>([]);
  const ids = inspectionsUsing(camera, tuning).map(({ id }) => id);
  const find = async (): Promise<void> =>
    setPoints((await Promise.all(ids.map(toolPointsOf))).flat());
  const findOnce = useEffectEvent(find);
  useEffect(() => {
    if (isOn) void findOnce();
  }, [isOn]);
  return {
    points,
    async renew() {
      await Promise.all(ids.map((deviceId) => callStation('inspection.takeSample', { deviceId })));
      await find();
    },
  };
}
