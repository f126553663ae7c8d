<?php
// The settings of a wiki that is served on loopback, from databases of its own.

require __DIR__ . '/settings.php';

$wgServer = getenv( 'WIKI_SERVER' );
$wgArticlePath = '/wiki/$1';
$wgSQLiteDataDir = getenv( 'WIKI_FOLDER' );
$wgObjectCaches[CACHE_DB]['server']['dbDirectory'] = $wgSQLiteDataDir;
$wgLocalisationCacheConf['storeServer']['dbDirectory'] = $wgSQLiteDataDir;
$wgJobTypeConf['default']['server']['dbDirectory'] = $wgSQLiteDataDir;
$wgJobRunRate = 0;
$wgGroupPermissions['*']['read'] = !file_exists( "$wgSQLiteDataDir/private" );
// So that a batch of long pages comes in parts.
$wgAPIMaxResultSize = 400000;
$wgMaxArticleSize = 300;

// Functions that only this wiki has. The second gives a marker.
$wgExtensionMessagesFiles['Served'] = __DIR__ . '/served_words.php';
$wgHooks['ParserFirstCallInit'][] = static function ( $parser ) {
	$parser->setFunctionHook( 'census', static function ( $parser, $place = '' ) {
		return [ 'Bree' => '1200', 'Ruins' => '0' ][$place] ?? '';
	} );
	$parser->setFunctionHook( 'badge', static fn () => [ '0', 'isHTML' => true ] );
};

// A page that nobody may read.
$wgHooks['getUserPermissionsErrors'][] = static function ( $title, $user, $action, &$result ) {
	$result = $title->getText() === 'Secret' && PHP_SAPI !== 'cli' ? 'badaccess-group0' : true;
	return $result === true;
};

// Somebody else's edit, just before a request with some value. `meddle-VALUE` holds a title and a text.
foreach ( glob( "$wgSQLiteDataDir/meddle-*" ) as $file ) {
	[ $title, $text ] = explode( "\n", file_get_contents( $file ), 2 );
	$isDue = in_array( substr( basename( $file ), strlen( 'meddle-' ) ), $_REQUEST, true );
	if ( $isDue && ( $_REQUEST['title'] ?? $title ) === $title ) {
		unlink( $file );
		$script = getenv( 'MW_INSTALL_PATH' ) . '/maintenance/edit.php';
		exec( sprintf( 'echo %s | php %s %s', ...array_map( 'escapeshellarg', [ $text, $script, $title ] ) ) );
	}
}
