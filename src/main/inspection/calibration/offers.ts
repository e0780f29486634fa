import type { CalibrationOffer } from '../../../shared/contract/calibration.ts';
import { type CameraParts, cameraDevice } from './camera.ts';
import { calibrationHashOf, keptCalibration } from './file.ts';

/** Only committed calibrations are offered, and each of them once. */
export async function offersFor(parts: CameraParts, deviceId: string): Promise<CalibrationOffer[]> {
  const { catalog, connections, contents } = parts;
  const seen = new Set([calibrationHashOf(cameraDevice(parts, deviceId))]);
  const cameraId = connections.lentTo(deviceId)?.mark?.id;
  if (cameraId === undefined) return [];
  const ownId = catalog.rows.ownerOf(deviceId);
  const elsewhere = catalog
    .list()
    .filter(({ id }) => id !== ownId)
    .flatMap(({ id, title }) => catalog.rows.get(id).devices.map((device) => ({ device, title })));

  const offers: CalibrationOffer[] = [];
  for (const { device, title } of elsewhere) {
    const hash = calibrationHashOf(device);
    if (hash === undefined || seen.has(hash)) continue;
    seen.add(hash);
    const kept = await keptCalibration(contents, hash);
    if ('calibration' in kept && kept.calibration.camera?.id === cameraId)
      offers.push({ deviceId: device.id, recipe: title, takenAt: kept.calibration.taken_at });
  }
  return offers.sort((a, b) => (b.takenAt ?? '').localeCompare(a.takenAt ?? ''));
}
