#!/bin/sh
# Makes a Debian release with its QGIS in a folder, once, and prints the folder. Needs root.
set -eu
release=$1
root=${SMZGEO_CHROOTS:-/var/tmp/smzgeo-chroots}/$release
if [ ! -e "$root/.ready" ]; then
    {
        export DEBIAN_FRONTEND=noninteractive
        command -v debootstrap || { apt-get update && apt-get install -y debootstrap; }
        [ -x "$root/usr/bin/apt-get" ] || { mkdir -p "$root" && debootstrap --variant=minbase "$release" "$root"; }
        chroot "$root" apt-get update
        chroot "$root" apt-get install -y --no-install-recommends \
            qgis python3-qgis qgis-providers python3-scipy python3-matplotlib python3-pytest
        touch "$root/.ready"
    } >&2
fi
echo "$root"
