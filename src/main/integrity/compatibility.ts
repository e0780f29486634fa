import { gte } from 'semver';
import { fitsSdk, MANIFEST } from '../core/installed/manifest.ts';
import type { Examined } from './validate.ts';

export interface Compatibility {
  name: string;
  version: string;
  /** `at-risk`: nothing is known to break, and nothing promises that it will not. */
  verdict: 'works' | 'at-risk' | 'breaks';
  notes: { problem: string; advice: string }[];
}

/** What the release `target` would make of each extension. `current` is the release that is installed. */
export function compatibilityOf(
  { extensions, findings }: Examined,
  target: string,
  current: string,
): Compatibility[] {
  return extensions.map(({ folder, manifest, usesUnstable }) => {
    const own = findings.filter(({ file }) =>
      file.replaceAll('\\', '/').startsWith(`${folder.replaceAll('\\', '/')}/`),
    );
    const breaking = own
      .filter(({ breaksUpdates, removedIn }) =>
        removedIn ? gte(target, removedIn) : breaksUpdates,
      )
      .map(({ file, line, message, suggestedFix }) => ({
        problem: `${file.slice(folder.length + 1)}:${line}: ${message}`,
        advice: suggestedFix,
      }));
    if (!fitsSdk(manifest, target)) {
      breaking.unshift({
        problem: `It needs the SDK ${manifest.sdk}.`,
        advice: `Get a version for ${target}, or test it there and widen "sdk" in its ${MANIFEST}.`,
      });
    }
    const risks =
      usesUnstable && target !== current
        ? [
            {
              problem: "It imports 'sightline/unstable', which any release may change.",
              advice: `Run its tests on ${target}.`,
            },
          ]
        : [];
    const verdict = breaking.length > 0 ? 'breaks' : risks.length > 0 ? 'at-risk' : 'works';
    return {
      name: manifest.name,
      version: manifest.version,
      verdict,
      notes: [...breaking, ...risks],
    };
  });
}
