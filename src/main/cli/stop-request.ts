/** Resolves on a signal to end, or when the launcher closes the IPC channel or has gone. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    if (process.send && !process.connected) resolve();
    for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK', 'disconnect'])
      process.on(event, () => resolve());
  });
}
