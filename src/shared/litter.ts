/** What Windows and macOS leave in a folder that somebody has looked at. */
export function isLitter(path: string): boolean {
  return /(^|\/)(__MACOSX\/|(\.DS_Store|Thumbs\.db|desktop\.ini|\._[^/]*)$)/i.test(path);
}
