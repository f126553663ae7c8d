#!/usr/bin/env bash
# Usage: install.sh FOLDER VERSION
# Installs PHP from the system's packages, and unpacks Debian's MediaWiki 1.39 or 1.43 into FOLDER. It starts no server.
# It does nothing where both are there already.
set -euo pipefail

case $2 in
  1.39) suite=bookworm ;;
  1.43) suite=trixie ;;
  *) echo "Debian has MediaWiki 1.39 and 1.43, and not $2" >&2 && exit 2 ;;
esac

mkdir -p "$1"
cd "$1"
# Whoever comes second waits here, and then finds the work done.
exec 9>lock
flock 9

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

apt_get() {
  as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 "$@"
}

# The system's own release of Debian may have the other version, so this keeps package lists of its own.
download() {
  local mirror options
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  mkdir -p apt/lists/partial apt/cache apt/parts
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" >apt/sources.list
  options=(-qq -o "APT::Sandbox::User=$(id -un)" -o "Dir::State::lists=$PWD/apt/lists" -o "Dir::Cache=$PWD/apt/cache"
    -o "Dir::Etc::sourcelist=$PWD/apt/sources.list" -o "Dir::Etc::sourceparts=$PWD/apt/parts")
  apt-get "${options[@]}" update
  apt-get "${options[@]}" download "$@"
  rm -rf apt
}

has_php() {
  command -v faketime >/dev/null && command -v php >/dev/null &&
    php -r 'exit((int)(bool)array_diff(["pdo_sqlite", "mbstring", "xml", "intl", "luasandbox"], get_loaded_extensions()));'
}

if has_php && [[ -e ready ]]; then exit; fi

apt_get update
has_php || apt_get install -y --no-install-recommends php-cli php-sqlite3 php-mbstring php-xml php-intl \
  php-luasandbox faketime
if [[ -e ready ]]; then exit; fi

# Unpacked rather than installed, since the package would bring a web server and a database with it.
rm -rf packages database ./*.deb
download mediawiki mediawiki-classes
for package in ./*.deb; do
  dpkg-deb --extract "$package" packages
  rm "$package"
done

wiki=$PWD/packages/usr/share/mediawiki
# These two are links into /etc and /var.
rm "$wiki/LocalSettings.php" "$wiki/extensions"
ln -s extensions-core "$wiki/extensions"
mkdir database
MW_INSTALL_PATH=$wiki php "$wiki/maintenance/install.php" --dbtype sqlite --dbpath "$PWD/database" \
  --confpath "$wiki" --server http://localhost --scriptpath '' \
  --pass "$(head -c 24 /dev/urandom | base64)" Wiki Admin
cat >>"$wiki/LocalSettings.php" <<'PHP'
wfLoadExtensions( [ 'ParserFunctions', 'Cite', 'Poem' ] );
$wgPFEnableStringFunctions = true;
$wgLanguageCode = getenv( 'WIKI_LANGUAGE' ) ?: 'en';
$wgLocaltimezone = getenv( 'WIKI_TIME_ZONE' ) ?: 'UTC';
$wgTranslateNumerals = getenv( 'WIKI_TRANSLATES_NUMERALS' ) !== 'false';
$wgNamespacesWithSubpages[NS_MAIN] = getenv( 'WIKI_HAS_SUBPAGES' ) === 'true';
$wgUseDatabaseMessages = false;
$wgUseInstantCommons = false;
$wgPingback = false;
PHP
touch ready
