#!/bin/sh
# Installs Hinterland for this user, with a menu entry and the file type. --remove undoes that, and leaves projects alone.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
home=$HOME/.local/opt/hinterland
command=$HOME/.local/bin/hinterland
entry=$data/applications/hinterland.desktop
kind=$data/mime/packages/hinterland.xml
icon=$data/icons/hicolor/scalable/apps/hinterland.svg

case ${1:-} in
--remove)
    [ "$(readlink "$command")" != "$home/hinterland" ] || rm "$command"
    rm -rf "$home" "$entry" "$kind" "$icon"
    echo "Hinterland is removed."
    ;;
"")
    for file in "$home" "$command" "$entry" "$kind" "$icon"; do mkdir -p "$(dirname "$file")"; done
    if [ "$here" != "$home" ]; then
        # Beside the old one first, so that a full disk leaves that working.
        rm -rf "$home.new" && cp -RP "$here" "$home.new"
        rm -rf "$home" && mv "$home.new" "$home"
    fi
    ln -sf "$home/hinterland" "$command"
    cp "$home/desktop/hinterland.svg" "$icon"
    cp "$home/desktop/hinterland.xml" "$kind"
    { cat "$home/desktop/hinterland.desktop" && echo "Exec=\"$home/hinterland\" open %f"; } >"$entry"
    echo "Hinterland is in your menu, and the command is $command."
    ;;
*)
    echo "Usage: install.sh [--remove]" >&2
    exit 2
    ;;
esac

update-mime-database "$data/mime" >/dev/null 2>&1 || true
update-desktop-database "$data/applications" >/dev/null 2>&1 || true
