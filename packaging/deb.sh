#!/bin/sh
# Packs what install.sh installs as $OUT/askew_VERSION_ARCHITECTURE.deb. It needs no root.
set -eu
umask 022

version=$("$BUILD/askew" --version)
version=${version#* }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
stage=$work/debian/askew

DESTDIR=$stage PREFIX=/usr packaging/install.sh "$@"
rm "$stage/usr/share/askew/installed-files" # dpkg keeps its own list
strip "$stage"/usr/bin/*
gzip -9n "$stage"/usr/share/man/man1/*

maintainer="${DEBFULLNAME:-Local build} <${DEBEMAIL:-local-build@askew.invalid}>"
documents=$stage/usr/share/doc/askew
printf 'askew (%s) unstable; urgency=medium\n\n  * Built from a clone.\n\n -- %s  %s\n' "$version" "$maintainer" \
    "$(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")" | gzip -9n >"$documents/changelog.gz"
echo "askew's authors have not chosen a licence for it." >"$documents/copyright"
# With an old nng, the programs contain its static library.
if ! objdump -p "$BUILD/askew" | grep -q 'NEEDED.*libnng'; then
    notice=${NNG_NOTICE:-/usr/share/doc/libnng-dev/copyright}
    [ -s "$notice" ] || { echo "The package embeds nng, and needs its notice: set NNG_NOTICE to nng's LICENSE.txt." >&2; exit 1; }
    printf '\nThe programs contain nng %s, which comes with this notice:\n\n' "$("$BUILD/nng-version")" |
        cat - "$notice" >>"$documents/copyright"
fi

mkdir "$stage/DEBIAN"
(cd "$stage" && find usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)

touch "$work/debian/control" # dpkg-shlibdeps works only in what looks like a source package
libraries=$(cd "$work" && dpkg-shlibdeps -O "$stage"/usr/bin/*)
cat - packaging/control >"$stage/DEBIAN/control" <<END
Package: askew
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: $maintainer
Installed-Size: $(du -sk --apparent-size "$stage/usr" | cut -f 1)
Depends: ${libraries#shlibs:Depends=}
END
dpkg-deb --root-owner-group --build "$stage" "$OUT"
