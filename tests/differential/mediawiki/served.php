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
