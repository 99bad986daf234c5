#!/bin/sh
# install.sh install STAGE | uninstall: copies a staged tree to $DESTDIR$PREFIX, or takes it away again.
# A list of the files goes with them, so that an upgrade or a removal touches those and no others.
set -eu
umask 022

case ${PREFIX:?is empty} in
/*) prefix=$PREFIX ;;
\~/*) prefix=$HOME/${PREFIX#\~/} ;;
*) prefix=$PWD/$PREFIX ;;
esac
prefix=${prefix%/}
root=${DESTDIR:-}$prefix
list=share/lcdverify/installed-files.txt

refuse() {
    echo "$1" >&2
    exit 2
}

remove_files() {
    while IFS= read -r file; do
        rm -f "$root/$file"
    done <"$root/$list"
    rm "$root/$list"
    for folder in lib/lcdverify share/lcdverify share/doc/lcdverify; do
        [ ! -d "$root/$folder" ] || find "$root/$folder" -type d -empty -delete
    done
}

copy_file() {
    if [ -L "$stage/$1" ]; then
        cp -P --remove-destination "$stage/$1" "$root/$1"
    elif [ -x "$stage/$1" ]; then
        install -m 755 "$stage/$1" "$root/$1"
    else
        install -m 644 "$stage/$1" "$root/$1"
    fi
}

# The staged file finds its prefix from its own place. The loader needs no help with /usr.
write_pkg_config() {
    printf 'prefix=%s\n' "$prefix" | sed 's/[ "#'\'']/\\&/g'
    if [ "$prefix" = /usr ]; then
        sed '1d; s/^rpath=.*/rpath=/' "$1"
    else
        sed 1d "$1"
    fi
}

if [ "$1" = uninstall ]; then
    [ -f "$root/$list" ] || refuse "lcdverify is not installed in $root; give the PREFIX that it was installed with."
    remove_files
    echo "Removed lcdverify from $root."
    exit
fi

stage=$2
{ mkdir -p "$root/bin" && [ -w "$root/bin" ]; } 2>/dev/null ||
    refuse "Cannot write in $root: use sudo, or another prefix such as PREFIX=\$HOME/.local."
[ ! -f "$root/$list" ] || remove_files
find "$stage" -mindepth 1 -type d -printf '%P\0' | (cd "$root/" && xargs -0 mkdir -p)
find "$stage" ! -type d ! -name .made -printf '%P\n' | sort >"$root/$list"
while IFS= read -r file; do
    copy_file "$file"
done <"$root/$list"
write_pkg_config "$stage/lib/pkgconfig/lcdv.pc" >"$root/lib/pkgconfig/lcdv.pc"
echo "Installed lcdverify in $root."
