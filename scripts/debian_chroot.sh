#!/bin/sh
# Makes a Debian release with its QGIS in a folder, once, and prints the folder. Needs root.
# "trixie" has QGIS 3.40, and "trixie-backports" has 3.44.
set -eu
suite=$1
release=${suite%-backports}
root=${SMZGEO_CHROOTS:-/var/tmp/smzgeo-chroots}/$suite
packages="qgis python3-qgis qgis-providers"

install() {
    chroot "$root" apt-get install --yes --no-install-recommends -o Dpkg::Options::=--force-unsafe-io "$@"
}

if [ ! -e "$root/.ready" ]; then
    {
        export DEBIAN_FRONTEND=noninteractive
        if [ "$suite" = "$release" ]; then
            command -v debootstrap || { apt-get update && apt-get install --yes debootstrap; }
            [ -x "$root/usr/bin/apt-get" ] || { mkdir -p "$root" && debootstrap --variant=minbase "$release" "$root"; }
            chroot "$root" apt-get update
            install $packages python3-scipy python3-matplotlib python3-pytest fonts-dejavu-core
        else
            plain=$(sh "$0" "$release")
            mkdir -p "$root" && cp -a "$plain/." "$root" && rm "$root/.ready"
            sed "s/ $release / $suite /" "$root/etc/apt/sources.list" >"$root/etc/apt/sources.list.d/backports.list"
            chroot "$root" apt-get update
            install --target-release "$suite" $packages
        fi
        touch "$root/.ready"
    } >&2
fi
echo "$root"
