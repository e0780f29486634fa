#!/bin/sh
# The command starts this as its Electron: the real one, with the ports that Playwright connects to.
# The first argument is the app's entry, which electron-entry.cjs loads.
shift
exec "$SIGHTLINE_TEST_ELECTRON_HOST" --inspect=0 --remote-debugging-port=0 --disable-gpu \
  "$(dirname "$0")/../electron-entry.cjs" "$@"
