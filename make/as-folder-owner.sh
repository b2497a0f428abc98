#!/bin/sh
# Runs a command that writes into a folder: as-folder-owner.sh FOLDER COMMAND...
# When root calls it, as in `sudo make install`, the command runs as the folder's owner, who can then delete or rebuild
# what it wrote. A folder that does not exist yet counts as belonging to the owner of the nearest one above it.
set -eu

folder=$1
shift
while [ ! -d "$folder" ]; do
    folder=$(dirname "$folder")
done

owner=$(stat -L -c %u "$folder")
if [ "$(id -u)" = 0 ] && [ "$owner" != 0 ]; then
    as_owner="setpriv --reuid=$owner --regid=$(stat -L -c %g "$folder") --clear-groups"
    # Stay root if setpriv is missing, or if the owner could not do the work.
    if $as_owner test -w "$folder" -a -r Makefile 2>/dev/null; then
        # shellcheck disable=SC2086 # it is a command with its arguments
        exec $as_owner "$@"
    fi
fi
exec "$@"
