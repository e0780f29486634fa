/** Resolves on SIGINT or SIGTERM, or when the launcher has gone, so that no station is orphaned. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect'])
      process.on(event, () => resolve());
  });
}
