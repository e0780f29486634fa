import type { ResultRecorder } from '../inspection/contract.ts';
import type { PartRecorder } from '../results/recorder.ts';

/**
 * The station's own recorder, unless an extension has put a `ResultRecorder` before it. With
 * neither, nothing is stored and all ids are 0.
 */
export function chooseRecorder(
  own: PartRecorder | undefined,
  first: ResultRecorder | undefined,
  onError: (error: unknown) => void,
): PartRecorder {
  if (own && (!first || first === own.recordResult)) return own;
  const idOf: ResultRecorder = (result, frame) => {
    try {
      return first?.(result, frame) ?? 0;
    } catch (error) {
      onError(error);
      return 0;
    }
  };
  return {
    begin: () => ({
      finish: async (findings) => ({
        ids: findings.map(({ result, frame }) => idOf(result, frame)),
        batch: null,
      }),
    }),
  };
}
