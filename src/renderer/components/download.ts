/** The download reads the blob after the click has returned. */
const KEEP_BLOB_MS = 60_000;

export function download(name: string, content: Blob): void {
  const anchor = document.createElement('a');
  anchor.href = URL.createObjectURL(content);
  anchor.download = name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), KEEP_BLOB_MS);
}

/** Local time, largest unit first, so that files sort in the order they were made. */
export function fileTime(when: number): string {
  const offsetMs = new Date(when).getTimezoneOffset() * 60_000;
  return new Date(when - offsetMs)
    .toISOString()
    .slice(0, 19)
    .replace('T', '_')
    .replaceAll(':', '-');
}
