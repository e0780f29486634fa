#!/bin/sh
# Playwright starts this in place of Electron. Its own switches come first, and are left out.
while [ "$1" != -- ]; do shift; done
shift
exec node "$(dirname "$0")/../../bin/sightline.js" "$@"
